;;; Time: the real clock where there is a system, and the time since reset on a device.
(define-library (scheme time)
  (import (scheme base) (smidge primitives) (smidge internal system))
  (export current-second current-jiffy jiffies-per-second)
  (begin
    (define (current-second) (cond-expand (wide (%seconds)) (else (/ (inexact $tick) 1000))))
    (define (current-jiffy) (cond-expand (wide (%microseconds)) (else $tick)))
    (define (jiffies-per-second) (cond-expand (wide 1000000) (else 1000)))))
