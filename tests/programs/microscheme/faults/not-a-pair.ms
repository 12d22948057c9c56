(define values (vector 5 0 #t (lambda (x) x)))
(display (car (vector-ref values 0)))   ; fault: not a pair
