(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (call-with-values (lambda () (values 1 2 3)) list)) ; expect: (1 2 3)
(show (call-with-values (lambda () (values)) list)) ; expect: ()
(show (call-with-values (lambda () '(1)) list)) ; expect: ((1))
(show (call-with-values (lambda () (apply values '(7))) list)) ; expect: (7)
(show (+ 1 (apply values '(7)))) ; expect: 8
(show (call-with-values (lambda () (call/cc (lambda (return) (return 4 5)))) cons))
; expect: (4 . 5)
