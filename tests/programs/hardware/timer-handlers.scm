;;; A program lives on while it has handlers.
; boards: desktop uno
(define count 0)

(attach-timer 1
              (lambda ()
                (set! count (+ count 1))
                (display count)
                (when (= count 3) (detach-timer 1)))
              40)
(display "main ")
; expect: main 123
