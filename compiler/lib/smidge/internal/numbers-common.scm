;;; The numeric procedures that are the same with and without the tower.

(define (zero? z) (%= z 0))
(define (positive? x) (%> x 0))
(define (negative? x) (%< x 0))
(define (odd? n) (not (even? n)))
(define (exact? z) (not (inexact? z)))
(define (square z) (%multiply z z))

(define (rational? x)
  (if (%float? x) (finite-float? x) (real? x)))

(define (integer? x)
  (if (%float? x)
      (%= (%subtract x (truncate-float x)) 0)
      (exact-integer? x)))

(define (floor-quotient n d)
  (let ((q (quotient n d)))
    (if (%= (remainder n d) (modulo n d)) q (%subtract q 1))))

(define (floor/ n d) (values (floor-quotient n d) (modulo n d)))
(define (truncate/ n d) (values (quotient n d) (remainder n d)))

;; A zero keeps the sign of x.
(define (truncate-float x)
  (let ((size (absolute x)))
    (cond ((%< size 1) (%multiply x 0))
          ((%< size whole-floats) (%to-float (%truncate x)))
          (else x))))

(define (floor x)
  (let ((whole (truncate x))) (if (%< x whole) (%subtract whole 1) whole)))

(define (ceiling x)
  (let ((whole (truncate x))) (if (%> x whole) (%add whole 1) whole)))

;; Halves go to the even neighbour, as they do in a sum that has no bits left for a fraction.
(define (round-float x)
  (if (%< (absolute x) unit-floats)
      (let* ((large (if (%< x 0) (negate unit-floats) unit-floats))
             (whole (%subtract (%add x large) large)))
        (if (%= whole 0) (%multiply x 0) whole))
      x))

(define (round x)
  (cond ((%float? x) (round-float x))
        ((not (tower-number? x)) (truncate x))
        (else (let* ((whole (truncate x))
                     (excess (%multiply (absolute (%subtract x whole)) 2)))
                (if (or (%> excess 1) (and (%= excess 1) (odd? whole)))
                    (%add whole (if (%< x 0) -1 1))
                    whole)))))

(define (rationalize x tolerance)
  (let ((low (%subtract x (absolute tolerance))) (high (%add x (absolute tolerance))))
    (cond ((not (%<= low high)) +nan.0)
          ((%= low high) low)
          ((%> low 0) (simplest low high))
          ((%< high 0) (negate (simplest (negate high) (negate low))))
          (else (prefer 0 low)))))

;; The simplest rational between two positive numbers, by their continued fractions.
(define (simplest low high)
  (let ((whole (floor low)))
    (cond ((%= whole low) whole)
          ((%< whole (floor high)) (%add whole 1))
          (else (%add whole (%divide 1 (simplest (%divide 1 (%subtract high whole))
                                                 (%divide 1 (%subtract low whole)))))))))

;; The square root of an exact integer, rounded down: Newton's method, from above.
(define (integer-root n)
  (cond ((%< n 0) (out-of-range n))
        ((%= n 0) 0)
        (else (let improve ((root (root-bound n)))
                (let ((next (%shift (%add root (quotient n root)) -1)))
                  (if (%< next root) (improve next) root))))))

(define (exact-integer-sqrt n)
  (let ((root (integer-root n))) (values root (%subtract n (square root)))))

;; The host's power of a float rounds once, where squaring would round at every step.
(define (expt base exponent)
  (cond ((not (exact-integer? exponent)) (inexact-power base exponent))
        ((cond-expand (wide (and (%float? base) (%integer? exponent))) (else #f))
         (inexact-power base exponent))
        ((%< exponent 0) (%divide 1 (natural-power (widen base) (negate exponent))))
        (else (natural-power base exponent))))

;; It never squares more than the result needs, which could overflow.
(define (natural-power base count)
  (if (%= count 0)
      (prefer 1 base)
      (let ((rest (%shift count -1)) (factor (if (odd? count) base 1)))
        (if (%= rest 0) factor (%multiply factor (natural-power (square base) rest))))))
