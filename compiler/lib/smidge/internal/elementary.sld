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
       (define (float-sqrt x) (%math 'sqrt x 0))
       (define (float-exp x) (%math 'exp x 0))
       (define (float-log x) (%math 'log x 0))
       (define (float-sin x) (%math 'sin x 0))
       (define (float-cos x) (%math 'cos x 0))
       (define (float-tan x) (%math 'tan x 0))
       (define (float-asin x) (%math 'asin x 0))
       (define (float-acos x) (%math 'acos x 0))
       (define (float-atan2 y x) (%math 'atan2 y x))
       (define (float-power x y) (%math 'power x y))
       ;; The shortest decimal that reads back as x is digits * 10^exponent.
       (define (float-digits x) (%math 'digits x 0))
       (define (float-exponent x) (%math 'exponent x 0))))
    (else (include "elementary-series.scm"))))
