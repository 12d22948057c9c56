(define values (vector 5 0 #t (lambda (x) x)))
(assert (zero? (vector-ref values 0)))   ; fault: error
