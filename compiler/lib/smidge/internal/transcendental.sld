;;; The elementary functions over the whole tower, with the report's branch cuts.
;;;
;;; A real argument with a real result goes straight to the function of floats.
(define-library (smidge internal transcendental)
  (import (smidge internal binary) (smidge internal bignum) (smidge internal ratio)
          (smidge internal tower) (smidge internal elementary)
          (only (smidge internal numbers) exact? inexact integer? integer-root square))
  (export sqrt exp logarithm sin cos tan asin acos arctangent power
          magnitude angle make-polar)
  (begin
    (define (times-i z) (make-complex (negate (complex-imaginary z)) (complex-real z)))
    (define (over-i z) (make-complex (complex-imaginary z) (negate (complex-real z))))

    ;; Scaled by the longer leg, so that the squares cannot overflow.
    (define (magnitude z)
      (let ((a (absolute (complex-real z))) (b (absolute (complex-imaginary z))))
        (cond ((eq? b 0) a)
              ((exact? z) (sqrt (+ (square a) (square b))))
              (else (let ((long (real->float (if (< a b) b a))) (short (if (< a b) a b)))
                      (cond ((or (= long 0) (= long +inf.0)) long)
                            ((and (< long 1e15) (> long 1e-15))
                             (float-sqrt (+ (square long) (square short))))
                            (else (* long (float-sqrt (+ (square (/ short long)) 1))))))))))

    (define (angle z)
      (if (and (any-rational? z) (>= z 0))
          0
          (float-atan2 (real->float (complex-imaginary z)) (real->float (complex-real z)))))

    (define (make-polar length angle)
      (if (eq? angle 0)
          length
          (let ((angle (real->float angle)))
            (make-complex (* length (float-cos angle)) (* length (float-sin angle))))))

    (define (sqrt z)
      (cond ((nonreal? z) (complex-root z))
            ((< z 0) (times-i (sqrt (negate z))))
            ((%float? z) (float-sqrt z))
            (else (exact-root z))))

    ;; Exact if it can be. Beyond the range of floats, the integer roots are precise enough.
    (define (exact-root x)
      (let ((root (/ (integer-root (ratio-top x)) (integer-root (ratio-bottom x))))
            (float (real->float x)))
        (cond ((= (square root) x) root)
              ((and (finite-float? float) (> float 0)) (float-sqrt float))
              (else (real->float (/ (integer-root (* (ratio-top x) (ratio-bottom x)))
                                    (ratio-bottom x)))))))

    ;; The larger part comes from a sum, and the smaller from that, so nothing cancels.
    (define (complex-root z)
      (let* ((a (complex-real z))
             (b (complex-imaginary z))
             ;; Quartered first if the sum could overflow.
             (large (if (< (+ (absolute a) (absolute b)) 1e30)
                        (sqrt (/ (+ (magnitude z) (absolute a)) 2))
                        (* (sqrt (/ (+ (magnitude (/ z 4)) (/ (absolute a) 4)) 2)) 2)))
             (small (if (= large 0) large (/ (absolute b) (* large 2))))
             (sign (if (< b 0) -1 1)))
        (if (< a 0) (make-complex small (* sign large)) (make-complex large (* sign small)))))

    (define (exp z)
      (make-polar (float-exp (real->float (complex-real z))) (complex-imaginary z)))

    (define (logarithm z)
      (cond ((or (nonreal? z) (< z 0)) (make-complex (logarithm (magnitude z)) (angle z)))
            ((or (%float? z) (eq? z 0) (finite-float? (float-log (real->float z))))
             (float-log (real->float z)))
            (else (let ((twos (- (integer-bits (ratio-top z)) (integer-bits (ratio-bottom z)))))
                    (+ (logarithm (if (< twos 0) (* z (%shift 1 (- 0 twos))) (/ z (%shift 1 twos))))
                       (* twos (float-log 2.0)))))))

    (define (sin z)
      (if (nonreal? z)
          (over-i (/ (- (exp (times-i z)) (exp (over-i z))) 2))
          (float-sin (real->float z))))

    (define (cos z)
      (if (nonreal? z)
          (/ (+ (exp (times-i z)) (exp (over-i z))) 2)
          (float-cos (real->float z))))

    (define (tan z)
      (if (nonreal? z) (/ (sin z) (cos z)) (float-tan (real->float z))))

    (define (beyond-unit? z) (or (nonreal? z) (> (absolute z) 1)))

    (define (asin z)
      (if (beyond-unit? z)
          (over-i (logarithm (+ (times-i z) (sqrt (- 1 (square z))))))
          (float-asin (real->float z))))

    (define (acos z)
      (if (beyond-unit? z) (- (/ pi 2) (asin z)) (float-acos (real->float z))))

    (define (arctangent z)
      (if (nonreal? z)
          (over-i (/ (- (logarithm (+ 1 (times-i z))) (logarithm (- 1 (times-i z)))) 2))
          (float-atan2 (real->float z) 1.0)))

    ;; Through the logarithm, and so inexact even where the result need not be.
    (define (power base exponent)
      (cond ((and (any-real? base) (any-real? exponent) (or (not (< base 0)) (integer? exponent)))
             (float-power (real->float base) (real->float exponent)))
            ((not (= base 0)) (exp (* exponent (logarithm base))))
            ((> (complex-real exponent) 0) (if (exact? exponent) base (inexact base)))
            (else (division-by-zero base))))))
