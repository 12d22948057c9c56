;; Quotation, calls, lambda, if and set!.
(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (quote (a . (b . (c))))) ; expect: (a b c)
(show ((if #f + *) 3 4)) ; expect: 12
(show ((lambda all all) 1 2 3)) ; expect: (1 2 3)
(show ((lambda (a b . rest) rest) 1 2)) ; expect: ()
(define (counter) (let ((n 0)) (lambda () (set! n (+ n 1)) n)))
(define one (counter))
(define other (counter))
(one)
(one)
(show (one)) ; expect: 3
(show (other)) ; expect: 1
(show (if '() 'true 'false)) ; expect: true
(show (let ((if list)) (if 1 2 3))) ; expect: (1 2 3)
