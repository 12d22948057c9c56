;;; A thread that never waits does not hold up the others.
; boards: desktop uno
(define done? #f)
(define (spin) (do () (done?)))

(spawn spin)
(spawn spin)
(spawn (lambda () (sleep-ms 30) (display "woke\n") (set! done? #t)))
(spin)
(display "released\n")
; expect: woke
; expect: released
