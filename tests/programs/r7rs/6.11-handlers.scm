(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (with-exception-handler (lambda (n) (* n 2)) (lambda () (+ 1 (raise-continuable 20)))))
; expect: 41
;; A handler runs with the outer handler in force.
(show (with-exception-handler
       (lambda (n) (+ n 100))
       (lambda ()
         (with-exception-handler (lambda (n) (raise-continuable (+ n 10)))
                                 (lambda () (raise-continuable 1)))))) ; expect: 111
(show (guard (condition (else 'secondary))
        (with-exception-handler (lambda (condition) 'returned) (lambda () (raise 'first)))))
; expect: secondary
