;;; The functions of numbers.

;; Abs(x): x without its sign
(define (abs x) (absolute x))

;; Sgn(x): -1, 0 or 1 as x is below, at or above zero
(define (sgn x) (cond ((< x 0) -1) ((> x 0) 1) (else 0)))

;; Int(x): the greatest integer that is not above x
(define (int x)
  (if (%integer? x) x (let ((n (%truncate x))) (if (< x n) (- n 1) n))))

;; Fix(x): x rounded toward zero, as an integer
(define (fix x) (%truncate x))

;; CInt(x): the integer nearest to x, with halves going up
(define (c-int x) (whole x))

;; CSng(x): x as a float
(define (c-sng x) (%to-float x))

;; Sqr(x): the square root of x
(define (sqr x) (float-sqrt (%to-float x)))

;; Sin(x): the sine of x radians
(define (sin x) (float-sin (%to-float x)))

;; Cos(x): the cosine of x radians
(define (cos x) (float-cos (%to-float x)))

;; Tan(x): the tangent of x radians
(define (tan x) (float-tan (%to-float x)))

;; Atn(x): the angle in radians whose tangent is x
(define (atn x) (atan2 x 1))

;; Asin(x): the angle in radians whose sine is x
(define (asin x) (float-asin (%to-float x)))

;; Acos(x): the angle in radians whose cosine is x
(define (acos x) (float-acos (%to-float x)))

;; Atan2(y, x): the angle in radians of the point (x, y)
(define (atan2 y x) (float-atan2 (%to-float y) (%to-float x)))

;; Log(x): the natural logarithm of x
(define (log x) (float-log (%to-float x)))

;; Exp(x): e to the power x
(define (exp x) (float-exp (%to-float x)))

;; Pi: 3.141593
(define pi float-pi)

(define (lesser a b) (if (< b a) b a))
(define (greater a b) (if (> b a) b a))

;; Min(a, b, ...): the least of the numbers
(define min (variadic lesser))

;; Max(a, b, ...): the greatest of the numbers
(define max (variadic greater))

;; Rnd[(ignored)]: a random float between 0 and 1, the same ones on each run until Randomize
(define rnd (case-lambda (() (random-real)) ((ignored) (random-real))))

;; Randomize [seed]: starts the sequence of Rnd that belongs to a number, or else to the clock
(define randomize
  (case-lambda
    (() (randomize $micros))
    ((seed) (random-seed! (if (%float? seed) (float-seed seed) seed)) 0)))

(define (float-seed x)
  (%xor (%truncate x) (%truncate (* (- x (%truncate x)) 1000000))))

;; Map(x, fromLow, fromHigh, toLow, toHigh): x scaled from one range to another
(define (map x from-low from-high to-low to-high)
  (arduino-map-range x from-low from-high to-low to-high))

;; MapRange(x, fromLow, fromHigh, toLow, toHigh): the same as Map
(define (map-range x from-low from-high to-low to-high) (map x from-low from-high to-low to-high))

;; Constrain(x, least, most): x, or the nearer bound if it is outside them
(define (constrain x least most) (arduino-constrain x least most))

;; HighByte(n): bits 8 to 15 of n
(define (high-byte n) (arduino-high-byte (whole n)))

;; LowByte(n): bits 0 to 7 of n
(define (low-byte n) (arduino-low-byte (whole n)))
