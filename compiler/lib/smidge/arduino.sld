;;; The small helpers that Arduino sketches lean on.
(define-library (smidge arduino)
  (import (smidge internal binary) (only (smidge internal numbers) exact-integer?))
  (export map-range constrain high low high-byte low-byte bit-read bit-write shift-in
          serial-read-integer)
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
    (define (high-byte n) (low-byte (%shift n -8)))

    (define (bit-read n index) (%and (%shift n (- 0 index)) 1))

    (define (bit-write n index bit)
      (if (eq? (bit-read n index) (if (or (not bit) (eq? bit 0)) 0 1)) n (%xor n (%shift 1 index))))

    ;; The highest bit comes first, and is read while the clock is high.
    (define (shift-in data clock)
      (do ((count 0 (+ count 1))
           (byte 0 (begin (digital-write clock #t)
                          (let ((bit (if (digital-read data) 1 0)))
                            (digital-write clock #f)
                            (+ (+ byte byte) bit)))))
          ((= count 8) byte)))

    ;; `n` is #f until the first digit. The simulator's input ends in -1.
    (define (serial-read-integer)
      (let next ((n #f) (sign 1))
        (let ((byte (serial-read)))
          (cond ((and (>= byte 48) (<= byte 57)) (next (+ (* (or n 0) 10) (* (- byte 48) sign)) sign))
                (n n)
                ((< byte 0) 0)
                (else (next #f (if (= byte 45) -1 1)))))))))
