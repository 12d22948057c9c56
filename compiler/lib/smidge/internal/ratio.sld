;;; Exact rationals, and their conversion to and from floats.
;;;
;;; A ratio is the record (1 numerator denominator), in lowest terms, with a denominator above 1.
(define-library (smidge internal ratio)
  (import (smidge internal binary) (smidge internal bignum))
  (export ratio? any-rational? ratio-top ratio-bottom make-ratio real->float float->exact)
  (begin
    (define (ratio? x) (%instance? x 1))
    (define (any-rational? x) (or (any-integer? x) (ratio? x)))
    (define (ratio-top x) (if (ratio? x) (%field x 1) x))
    (define (ratio-bottom x) (if (ratio? x) (%field x 2) 1))

    (define (make-ratio top bottom)
      (if (eq? bottom 0)
          (division-by-zero top)
          (let* ((common (* (euclid top bottom) (integer-sign bottom)))
                 (top (quotient top common))
                 (bottom (quotient bottom common)))
            (if (eq? bottom 1) top (%record 1 top bottom)))))

    ;; The nearest float, with ties to even.
    (define (real->float x)
      (if (or (bignum? x) (ratio? x))
          (let ((top (ratio-top x)) (bottom (ratio-bottom x)))
            (* (integer-sign top)
               (nearest-float (absolute top) bottom
                              (- (- (integer-bits top) (integer-bits bottom)) float-bits))))
          (%to-float x)))

    ;; Finds the exponent, from this one up, at which the quotient has a float's precision.
    (define (nearest-float top bottom exponent)
      (if (< exponent least-float-exponent)
          (nearest-float top bottom least-float-exponent)
          (let* ((divisor (if (> exponent 0) (%shift bottom exponent) bottom))
                 (parts (integer-divide (if (> exponent 0) top (%shift top (- 0 exponent))) divisor))
                 (mantissa (car parts)))
            (if (> (%shift mantissa (- 0 float-bits)) 0)
                (nearest-float top bottom (+ exponent 1))
                (scale (%to-float (if (> (+ (* (cdr parts) 2) (%and mantissa 1)) divisor)
                                      (+ mantissa 1)
                                      mantissa))
                       exponent)))))

    ;; x * 2^exponent. No step goes beyond the result, so none rounds.
    (define (scale x exponent)
      (cond ((> exponent 13) (scale (* x 8192) (- exponent 13)))
            ((< exponent -13) (scale (/ x 8192) (+ exponent 13)))
            ((< exponent 0) (/ x (%shift 1 (- 0 exponent))))
            (else (* x (%shift 1 exponent)))))

    (define (float->exact x)
      (let next ((x x) (exponent 0))
        (cond ((not (finite-float? x)) (out-of-range x))
              ((>= (absolute x) whole-floats) (next (/ x 128) (+ exponent 7)))
              ((not (= x (%truncate x))) (next (* x 128) (- exponent 7)))
              ((< exponent 0) (make-ratio (%truncate x) (%shift 1 (- 0 exponent))))
              (else (%shift (%truncate x) exponent)))))))
