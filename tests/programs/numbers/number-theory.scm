;;; Number theory, which never overflows on the way to a result that fits.
; boards: desktop mega
(import (scheme base) (scheme write) (smidge math))
(define (show . items) (write items) (newline))

(show (map prime? '(1 2 9 41 561 2047 100003))) ; expect: ((#f #t #f #t #f #f #t))
(show (prime-factors 360) (prime-factors 1) (divisors 36)) ; expect: ((2 2 2 3 3 5) () (1 2 3 4 6 9 12 18 36))
(show (phi 1) (phi 36) (phi 97) (coprime? 8 9) (divisible? 8 3) (eqmod? -1 6 7)) ; expect: (1 12 96 #t #f #t)
(show (primitive-root 23) (primitive-root? 2 7) (ind 3 6 7) (ind 2 3 7)) ; expect: (5 #f 3 #f)
(show (sum '(1 2 3 4)) (product '(1 2 3 4)) (vector-math-ref #(a b) 1)) ; expect: (10 24 a)
