;; 10,000 digits of pi, by Machin's formula in fixed point.
(import (scheme base) (scheme write))
(define one (expt 10 10010))
(define (arc-cotangent x)
  (let next ((power (quotient one x)) (n 1) (sum 0))
    (if (zero? power)
        sum
        (next (quotient power (- (* x x))) (+ n 2) (+ sum (quotient power n))))))
(display (quotient (* 4 (- (* 4 (arc-cotangent 5)) (arc-cotangent 239))) (expt 10 11)))
(newline)
