;;; The elementary functions for 32-bit floats: a reduction of the argument, then a short series.
;;; They are written for size, since an Uno's whole image is 1 KB.

;; Newton's method, from above.
(define (float-sqrt x)
  (cond ((< x 0) +nan.0)
        ((= x 0) x)
        (else (let improve ((root (root-above x)))
                (let ((next (* (+ root (/ x root)) 0.5)))
                  (if (< next root) (improve next) root))))))

;; Halving a small integer costs a twentieth of one of Newton's rounds, and does as much.
(define (root-above x)
  (if (< x 1e9)
      (do ((rest (%truncate x) (%shift rest -2)) (root 1 (+ root root)))
          ((eq? rest 0) (%to-float root)))
      (* x 0.5)))

(define (nearest-integer x) (%shift (+ (%truncate (* x 2)) (if (< x 0) 0 1)) -1))

;; The logarithm of 2 in two parts, the first so short that its multiples are exact.
(define log-2-high 0.693359375)
(define log-2-low -2.12194440e-4)

(define (float-exp x)
  (cond ((< x -104) 0.0)
        ((< x 89)
         (let* ((twos (nearest-integer (/ x log-2-high)))
                (rest (- (- x (* twos log-2-high)) (* twos log-2-low))))
           (do ((n 8 (- n 1)) (sum 1 (+ (/ (* rest sum) n) 1)))
               ((= n 0) (times-power sum (if (< twos 0) 0.5 2) (absolute twos))))))
        (else (* x +inf.0))))

(define (times-power x factor count)
  (if (= count 0) x (times-power (* x factor) factor (- count 1))))

;; z + z*step/3 + z*step^2/5 + ..., which is atanh z if step is z^2 and atan z if it is -z^2.
(define (odd-series z step)
  (do ((n 19 (- n 2)) (sum 0 (* step (+ (/ 1.0 n) sum))))
      ((= n 1) (+ z (* z sum)))))

(define (float-log x)
  (cond ((< x 0) +nan.0)
        ((= x 0) -inf.0)
        ((finite-float? x)
         (let reduce ((x x) (twos 0))
           (cond ((> x 1.5) (reduce (/ x 2) (+ twos 1)))
                 ((< x 0.7) (reduce (* x 2) (- twos 1)))
                 (else (let ((z (/ (- x 1) (+ x 1))))
                         (+ (+ (* (odd-series z (* z z)) 2) (* twos log-2-low))
                            (* twos log-2-high)))))))
        (else x)))

;; The sine of x plus some quarter turns. A quarter turn is taken off in three parts, whose
;; multiples are exact for thousands of turns. Beyond 2^24 floats are too far apart to be angles.
(define (turned-sine x turns)
  (if (< (absolute x) 16777216)
      (let* ((quarters (nearest-integer (/ x 1.57079633)))
             (rest (- (- (- x (* quarters 1.5703125)) (* quarters 4.837512969970703e-4))
                      (* quarters 7.54978995e-8)))
             (quadrant (+ quarters turns)))
        (do ((n (- 11 (%and quadrant 1)) (- n 2))
             (sum 1 (- 1 (/ (* (* rest rest) sum) (* n (- n 1))))))
            ((< n 2) (* (if (= n 1) (* rest sum) sum) (- 1 (%and quadrant 2))))))
      +nan.0))

(define (float-sin x) (turned-sine x 0))
(define (float-cos x) (turned-sine x 1))
(define (float-tan x) (/ (float-sin x) (float-cos x)))

;; Of a slope that is not negative.
(define (arctangent slope)
  (cond ((> slope 1) (- (/ pi 2) (arctangent (/ 1 slope))))
        ((> slope 0.42) (+ (/ pi 4) (arctangent (/ (- slope 1) (+ slope 1)))))
        (else (odd-series slope (negate (* slope slope))))))

;; True of -0.0 too.
(define (minus? x) (< (+ x (/ 1 x)) 0))

(define (float-atan2 y x)
  (let* ((rise (absolute y))
         (run (absolute x))
         (acute (cond ((not (= rise run)) (arctangent (/ rise run)))
                      ((= rise 0) rise)
                      (else (/ pi 4))))
         (angle (if (minus? x) (- pi acute) acute)))
    (if (minus? y) (negate angle) angle)))

(define (other-leg x) (float-sqrt (* (- 1 x) (+ 1 x))))
(define (float-asin x) (float-atan2 x (other-leg x)))
(define (float-acos x) (float-atan2 (other-leg x) x))

;; The whole part of the exponent is done by squaring, which keeps results such as 2^10 exact.
(define (float-power x y)
  (cond ((< y 0) (/ 1 (float-power x (negate y))))
        ((= y 0) 1.0)
        ((and (>= y 1) (< y whole-floats))
         (if (= (%and (%truncate y) 1) 1)
             (* x (float-power x (- y 1)))
             (let ((whole (%truncate y)))
               (* (float-power (* x x) (/ whole 2)) (float-power x (- y whole))))))
        (else (float-exp (* y (float-log x))))))
