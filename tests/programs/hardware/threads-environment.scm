;;; Each thread has its own parameters and exception handlers.
; boards: desktop microbit
(define name (make-parameter 'none))
(define mutex (make-mutex))

(define (failing label delay)
  (spawn (lambda ()
           (parameterize ((name label))
             (guard (error (#t (list (name) error)))
               (with-mutex mutex (lambda () (sleep-ms delay) (raise (name)))))))))

(parameterize ((name 'main))
  (let* ((a (failing 'a 20)) (b (failing 'b 10)) (c (spawn name)))
    (write (list (thread-join! a) (thread-join! b) (thread-join! c) (name) (thread-done? a)))))
; expect: ((a a) (b b) none main #t)
