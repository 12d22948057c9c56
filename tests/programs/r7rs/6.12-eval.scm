; boards: desktop
(import (scheme base) (scheme write) (scheme eval))
(define (show object) (write object) (newline))
(define base (environment '(scheme base)))
(show (eval '(let loop ((n 5) (product 1)) (if (= n 0) product (loop (- n 1) (* n product)))) base))
; expect: 120
(show ((eval '(lambda (f x) (f x x)) base) cons 1)) ; expect: (1 . 1)
(show (guard (condition (else condition)) (eval '(raise 'out) base))) ; expect: out
