;; Reduces gear ratios by Euclid's algorithm; the sum of their common divisors.
(define (divisor a b) (if (= b 0) a (divisor b (remainder a b))))
(display "go") (newline)
(do ((n 0 (+ n 1)) (sum 0 (+ sum (divisor (+ 1000 (* n 36)) (+ 360 (* n 14)))))) ((= n 400) (display sum) (newline)))
