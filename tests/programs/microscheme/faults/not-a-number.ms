(define values (vector 5 0 #t (lambda (x) x)))
(display (+ (vector-ref values 2) 1))   ; fault: not a number
