;;; R7RS 6.2.6: the elementary functions. Without the tower, a result that is not real is a NaN.
(define-library (scheme inexact)
  (import (smidge internal binary) (smidge internal elementary)
          (only (smidge internal numbers) inexact))
  (export sqrt exp log sin cos tan asin acos atan finite? infinite? nan?)
  (cond-expand
    (full-numbers
     (import (smidge internal transcendental)
             (only (smidge internal tower) complex-real complex-imaginary))
     (begin
       (define (either-part? holds? z)
         (or (holds? (complex-real z)) (holds? (complex-imaginary z))))))
    (else
     (begin
       (define (either-part? holds? x) (holds? x))

       ;; Exact for a perfect square.
       (define (sqrt x)
         (let ((root (float-sqrt (inexact x))))
           (if (and (%integer? x) (>= x 0))
               (let ((whole (%truncate root))) (if (= (* whole whole) x) whole root))
               root)))

       (define (exp x) (float-exp (inexact x)))
       (define (logarithm x) (float-log (inexact x)))
       (define (sin x) (float-sin (inexact x)))
       (define (cos x) (float-cos (inexact x)))
       (define (tan x) (float-tan (inexact x)))
       (define (asin x) (float-asin (inexact x)))
       (define (acos x) (float-acos (inexact x)))
       (define (arctangent x) (float-atan2 (inexact x) 1.0)))))
  (begin
    (define log
      (case-lambda
        ((z) (logarithm z))
        ((z base) (/ (logarithm z) (logarithm base)))))

    (define atan
      (case-lambda
        ((z) (arctangent z))
        ((y x) (float-atan2 (inexact y) (inexact x)))))

    (define (finite? z) (not (either-part? (lambda (x) (not (finite-float? x))) z)))
    (define (infinite? z) (either-part? (lambda (x) (= (absolute x) +inf.0)) z))
    (define (nan? z) (either-part? (lambda (x) (not (= x x))) z))))
