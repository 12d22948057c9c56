;;; Exact rationals, and their conversion to and from floats.
;;;
;;; A ratio is the record (1 numerator denominator), in lowest terms, with a denominator above 1.
(define-library (smidge internal ratio)
  (import (smidge internal binary) (smidge internal bignum))
  (export ratio? any-rational? ratio-top ratio-bottom ratio-add ratio-multiply
          real->float float->exact)
  (begin
    (define (ratio? x) (%instance? x 1))
    (define (any-rational? x) (or (any-integer? x) (ratio? x)))
    (define (ratio-top x) (if (ratio? x) (%field x 1) x))
    (define (ratio-bottom x) (if (ratio? x) (%field x 2) 1))

    ;; Of two integers that have no common factor.
    (define (make-ratio top bottom)
      (cond ((< bottom 0) (make-ratio (negate top) (negate bottom)))
            ((eq? bottom 1) top)
            (else (%record 1 top bottom))))

    ;; a/b + c/d and a/b * c/d, each fraction in lowest terms. Cancelling first keeps the numbers
    ;; small whose common divisor is sought, which is the slow part.
    (define (ratio-add a b c d)
      (let* ((shared (euclid b d))
             (top (+ (* a (quotient d shared)) (* c (quotient b shared))))
             (common (euclid top shared)))
        (make-ratio (quotient top common) (* (quotient b shared) (quotient d common)))))

    (define (ratio-multiply a b c d)
      (when (eq? d 0) (division-by-zero (make-ratio a b)))
      (let ((left (euclid a d)) (right (euclid c b)))
        (make-ratio (* (quotient a left) (quotient c right))
                    (* (quotient b right) (quotient d left)))))

    ;; The nearest float, with ties to even. If floats hold both parts, the VM's division gives it.
    (define (real->float x)
      (if (or (bignum? x) (ratio? x))
          (let ((size (absolute (ratio-top x))) (bottom (ratio-bottom x)))
            (* (integer-sign (ratio-top x))
               (if (and (< size (%shift 1 float-bits)) (< bottom (%shift 1 float-bits)))
                   (/ (%to-float size) bottom)
                   (nearest-float size bottom
                                  (- (- (integer-bits size) (integer-bits bottom)) float-bits)))))
          (%to-float x)))

    ;; Finds the exponent, from this one up, at which the quotient has a float's precision.
    (define (nearest-float top bottom exponent)
      (if (< exponent least-float-exponent)
          (nearest-float top bottom least-float-exponent)
          (let* ((divisor (if (> exponent 0) (%shift bottom exponent) bottom))
                 (dividend (if (> exponent 0) top (%shift top (- 0 exponent))))
                 (parts (integer-divide dividend divisor))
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
              ((< exponent 0) (/ (%truncate x) (%shift 1 (- 0 exponent))))
              (else (%shift (%truncate x) exponent)))))))
