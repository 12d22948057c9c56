;; pause counts milliseconds, and micropause microseconds.
; boards: desktop uno mega
(define (tens-of-milliseconds thunk)
  (let ((start $tick))
    (thunk)
    (display (div (- $tick start) 10))
    (newline)))
(tens-of-milliseconds (λ () (pause 54)))           ; expect: 5
(tens-of-milliseconds (λ () (micropause 24000)))   ; expect: 2
