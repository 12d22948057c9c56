;;; The elementary functions, from floats to floats. Outside its domain each gives a NaN.
;;;
;;; A wide program asks the host. Any other computes them, with the same results on every board.
(define-library (smidge internal elementary)
  (import (smidge internal binary))
  (export pi float-sqrt float-exp float-log float-sin float-cos float-tan
          float-asin float-acos float-atan2 float-power)
  (begin (define pi 3.141592653589793))
  (cond-expand
    (wide
     (export float-digits float-exponent)
     (begin
       (define (float-sqrt x) (%math 0 x 0))
       (define (float-exp x) (%math 1 x 0))
       (define (float-log x) (%math 2 x 0))
       (define (float-sin x) (%math 3 x 0))
       (define (float-cos x) (%math 4 x 0))
       (define (float-tan x) (%math 5 x 0))
       (define (float-asin x) (%math 6 x 0))
       (define (float-acos x) (%math 7 x 0))
       (define (float-atan2 y x) (%math 8 y x))
       (define (float-power x y) (%math 9 x y))
       ;; The shortest decimal that reads back as x is digits * 10^exponent.
       (define (float-digits x) (%math 10 x 0))
       (define (float-exponent x) (%math 11 x 0))))
    (else (include "elementary-series.scm"))))
