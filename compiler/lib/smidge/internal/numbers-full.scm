;;; The numeric procedures for programs that have the whole tower.

(define (tower-number? x) (or (bignum? x) (ratio? x) (nonreal? x)))
(define (number? x) (or (%integer? x) (%float? x) (tower-number? x)))
(define (real? x) (any-real? x))
(define (exact-integer? x) (any-integer? x))
(define (even? n) (%= (remainder n 2) 0))

(define (tower-eqv? a b)
  (define (same? a b) (or (%eqv? a b) (tower-eqv? a b)))
  (if (nonreal? a)
      (and (nonreal? b)
           (same? (complex-real a) (complex-real b))
           (same? (complex-imaginary a) (complex-imaginary b)))
      (and (or (bignum? a) (ratio? a)) (any-rational? b) (%= a b))))

(define (inexact? z) (or (%float? (complex-real z)) (%float? (complex-imaginary z))))

(define (inexact z)
  (if (nonreal? z)
      (make-complex (real->float (complex-real z)) (real->float (complex-imaginary z)))
      (real->float z)))

(define (exact z)
  (cond ((%float? z) (float->exact z))
        ((any-rational? z) z)
        (else (make-complex (exact (complex-real z)) (exact (complex-imaginary z))))))

(define (truncate x)
  (cond ((any-integer? x) x)
        ((ratio? x) (quotient (ratio-top x) (ratio-bottom x)))
        (else (truncate-float x))))

(define (rational-part part x)
  (if (real? x) (prefer (part (exact x)) x) (not-a-number x)))

(define (numerator x) (rational-part ratio-top x))
(define (denominator x) (rational-part ratio-bottom x))

(define (root-bound n)
  (if (any-integer? n) (%shift 1 (%shift (%add (integer-bits n) 1) -1)) (not-an-integer n)))

(define (widen base) base)
(define (inexact-power base exponent) (power base exponent))
