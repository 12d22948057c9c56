(define values (vector 5 0 #t (lambda (x) x)))
(display (vector-ref (vector-ref values 0) 0))   ; fault: not a vector
