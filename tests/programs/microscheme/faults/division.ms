(define values (vector 5 0 #t (lambda (x) x)))
(display (div 1 (vector-ref values 1)))   ; fault: division by zero
