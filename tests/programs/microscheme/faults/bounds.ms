(define values (vector 5 0 #t (lambda (x) x)))
(vector-set! values 4 0)   ; fault: out of range
