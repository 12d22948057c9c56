(set! loads (+ loads 1))
(define (long n) (+ n 100))
