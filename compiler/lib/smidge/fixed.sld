;;; Fixed point with 16 bits on each side: the integer n stands for n / 65536.
;;;
;;; Sums, differences and comparisons are the ordinary ones. Nothing here overflows 32 bits unless
;;; its result does, and products and quotients round toward zero.
(define-library (smidge fixed)
  (import (scheme base) (scheme case-lambda) (smidge internal bitwise))
  (export fixed-one fixed-pi number->fixed fixed->inexact fixed->string fixed-floor fixed-round
          (rename + fixed+) (rename - fixed-) fixed* fixed/ fixed-sqrt fixed-sin fixed-cos)
  (begin
    (define fixed-one 65536)
    (define fixed-pi 205887)
    (define quarter-turn 102944)
    (define whole-turn 411775)

    (define (number->fixed x) (exact (round (* x fixed-one))))
    (define (fixed->inexact x) (/ (inexact x) fixed-one))
    (define (fixed-floor x) (arithmetic-shift x -16))
    (define (fraction x) (bitwise-and x 65535))

    ;; Halves go up.
    (define (fixed-round x) (arithmetic-shift (+ (arithmetic-shift x -15) 1) -1))

    (define (signed a b size) (if (< (bitwise-xor a b) 0) (- size) size))

    ;; The product of two fractions needs 32 bits, so one is taken a byte at a time.
    (define (fraction* a b)
      (arithmetic-shift (+ (* a (arithmetic-shift b -8))
                           (arithmetic-shift (* a (bitwise-and b 255)) -8))
                        -8))

    (define (fixed* a b)
      (let ((x (abs a)) (y (abs b)))
        (signed a b (+ (* (fixed-floor x) y)
                       (* (fraction x) (fixed-floor y))
                       (fraction* (fraction x) (fraction y))))))

    ;; Long division, a bit at a time. `short` is how far the remainder is from the divisor.
    (define (fixed/ a b)
      (let ((x (abs a)) (y (abs b)))
        (let next ((result (quotient x y)) (rest (remainder x y)) (bits 16))
          (let ((short (- y rest)))
            (cond ((= bits 0) (signed a b result))
                  ((< rest short) (next (* result 2) (* rest 2) (- bits 1)))
                  (else (next (+ (* result 2) 1) (- rest short) (- bits 1))))))))

    ;; Newton's method, from a bound on every root that 32 bits can have.
    (define (fixed-sqrt x)
      (cond ((< x 0) (error "negative root" x))
            ((= x 0) 0)
            (else (let improve ((root (+ (arithmetic-shift x -7) (* 32 fixed-one))))
                    (let ((next (arithmetic-shift (+ root (fixed/ x root)) -1)))
                      (if (< next root) (improve next) root))))))

    ;; The angle is folded into the first quadrant, where five terms of the series are enough.
    (define (fixed-sin angle)
      (let* ((turn (modulo angle whole-turn))
             (half (if (> turn fixed-pi) (- whole-turn turn) turn))
             (x (if (> half quarter-turn) (- fixed-pi half) half))
             (x-squared (fixed* x x)))
        (do ((n 9 (- n 2))
             (sum fixed-one (- fixed-one (quotient (fixed* x-squared sum) (* n (- n 1))))))
            ((= n 1) (signed (- fixed-pi turn) 0 (min (fixed* x sum) fixed-one))))))

    (define (fixed-cos angle) (fixed-sin (+ (modulo angle whole-turn) quarter-turn)))

    ;; Rounded to from 0 to 4 places, which is all that 16 bits can tell.
    (define fixed->string
      (case-lambda
        ((x) (fixed->string x 4))
        ((x places)
         (let* ((scale (vector-ref '#(1 10 100 1000 10000) places))
                (digits (+ (* (abs (quotient x fixed-one)) scale)
                           (fixed-round (* (abs (remainder x fixed-one)) scale)))))
           (string-append (if (and (< x 0) (> digits 0)) "-" "")
                          (number->string (quotient digits scale))
                          (if (> places 0) "." "")
                          (string-copy (number->string (+ scale (remainder digits scale))) 1))))))))
