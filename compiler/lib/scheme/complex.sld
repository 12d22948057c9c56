;;; R7RS 6.2.6: complex numbers. Without the tower these take and make real numbers only.
(define-library (scheme complex)
  (import (smidge internal binary))
  (export make-rectangular make-polar real-part imag-part magnitude angle)
  (cond-expand
    (full-numbers
     (import (only (smidge internal transcendental) make-polar magnitude angle)
             (rename (smidge internal tower)
                     (complex-real real-part) (complex-imaginary imag-part)))
     (begin
       (define (make-rectangular real imaginary)
         (cond ((not (any-real? real)) (not-a-number real))
               ((not (any-real? imaginary)) (not-a-number imaginary))
               (else (make-complex real imaginary))))))
    (else
     (import (only (smidge internal elementary) pi) (only (scheme base) error))
     (begin
       (define (make-rectangular real imaginary)
         (if (eq? imaginary 0) real (error "complex numbers need --numbers full")))

       (define (make-polar length angle) (make-rectangular length angle))
       (define (real-part x) (* x 1))
       (define (imag-part x) (if (or (%integer? x) (%float? x)) 0 (not-a-number x)))
       (define (magnitude x) (absolute x))
       (define (angle x) (if (< x 0) pi 0))))))
