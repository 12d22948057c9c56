;;; The small helpers that Arduino sketches lean on.
(define-library (smidge arduino)
  (import (smidge internal binary) (only (smidge internal numbers) exact-integer?))
  (export map-range constrain high low high-byte low-byte)
  (begin
    (define high #t)
    (define low #f)

    ;; Integers give an integer, rounded toward `to-low`.
    (define (map-range x from-low from-high to-low to-high)
      (let ((stretched (* (- x from-low) (- to-high to-low))) (width (- from-high from-low)))
        (+ to-low
           (if (and (exact-integer? stretched) (exact-integer? width))
               (quotient stretched width)
               (/ stretched width)))))

    (define (constrain x least most) (cond ((< x least) least) ((> x most) most) (else x)))

    (define (low-byte n) (%and n 255))
    (define (high-byte n) (low-byte (%shift n -8)))))
