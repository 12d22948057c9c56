; A thread makes progress even if restoring its stack outlasts the other's sleep and the quantum.
; boards: mega
; flags: --for 20s
; stress: no
(define stop #f)
(spawn (lambda () (let beat () (unless stop (sleep-ms 5) (beat)))))
(define (work) (do ((i 0 (+ i 1))) ((= i 3000) 0)))
(define (deep n) (if (= n 0) (work) (+ 1 (deep (- n 1)))))
(display (deep 300)) ; expect: 300
(set! stop #t)
(newline)
