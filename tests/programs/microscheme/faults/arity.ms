(define values (vector 5 0 #t (lambda (x) x)))
((vector-ref values 3) 1 2)   ; fault: wrong number of arguments
