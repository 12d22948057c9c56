;;; The numeric procedures for programs that have only the VM's integers and floats.

(define (number? x) (or (%integer? x) (%float? x)))
(define (real? x) (number? x))
(define (exact-integer? x) (%integer? x))
(define (tower-number? x) #f)
(define (tower-eqv? a b) #f)
(define (even? n) (%= (%and n 1) 0))
(define (inexact z) (%to-float z))

(define (inexact? z)
  (cond ((%integer? z) #f) ((%float? z) #t) (else (not-a-number z))))

(define (exact z)
  (let ((n (%truncate z))) (if (%= n z) n (not-an-integer z))))

(define (truncate x) (if (%integer? x) x (truncate-float x)))

;; The compiler puts these in place of (exact (floor x)) and the like.
(define (exact-floor x)
  (let ((n (%truncate x))) (if (%< x n) (%subtract n 1) n)))

(define (exact-ceiling x)
  (let ((n (%truncate x))) (if (%> x n) (%add n 1) n)))

;; `step` is 1 or -1 once the fraction reaches a half. At exactly a half, an even `n` stays.
(define (exact-round x)
  (let* ((n (%truncate x))
         (twice (let ((fraction (%subtract x n))) (%add fraction fraction)))
         (step (%truncate twice)))
    (if (and (even? n) (%= twice step)) n (%add n step))))

(define (denominator x)
  (cond ((integer? x) (prefer 1 x))
        ((rational? x) (%multiply (denominator (%multiply x 2)) 2))
        (else (out-of-range x))))

(define (numerator x) (%multiply x (denominator x)))

(define (root-bound n) (%add (%shift n -1) 1))

;; A base for a negative power, whose reciprocal could overflow as an integer.
(define (widen base) (%to-float base))

(define (inexact-power base exponent) (float-power (%to-float base) exponent))
