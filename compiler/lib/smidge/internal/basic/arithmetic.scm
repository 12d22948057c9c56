;;; BASIC's rounding, division, power and unsigned shift.

(define (nearest-integer number)
  (if (%integer? number) number (round-half-up number)))

;; Adding a half first would round twice. Twice the fraction is exact, and lies between -2 and 2.
;; A fraction of exactly -1/2 goes up, to `whole`.
(define (round-half-up x)
  (let* ((whole (%truncate x))
         (halves (let ((fraction (- x whole))) (+ fraction fraction)))
         (step (%truncate halves)))
    (if (and (eq? step -1) (= halves step)) whole (+ whole step))))

(define (divide dividend divisor)
  (if (= divisor 0)
      (%fail 'division-by-zero dividend)
      (/ (%to-float dividend) divisor)))

(define (power base exponent)
  (cond ((%float? exponent) (fractional-power (%to-float base) exponent))
        ((>= exponent 0) (whole-power base exponent))
        ((%float? base) (/ 1 (whole-power base exponent)))
        (else (reciprocal-power base exponent))))

;; By squaring, whatever the exponent's sign. The result has the base's type.
(define (whole-power base exponent)
  (do ((base base (* base base))
       (exponent exponent (quotient exponent 2))
       (product (if (%float? base) (%to-float 1) 1)
                (if (= (%and exponent 1) 0) product (* product base))))
      ((= exponent 0) product)))

;; The integer nearest to a fraction. Of those below 1, only a half rounds up.
(define (reciprocal-power base exponent)
  (if (and (= base 2) (= exponent -1))
      1
      (whole-power (quotient 1 base) exponent)))

;; `^ 0.5` is how this BASIC takes a square root, so that is exact where it can be.
(define (fractional-power base exponent)
  (if (= exponent 0.5) (float-sqrt base) (float-power base exponent)))

(define (shift-in-zeros bits count)
  (%and (%shift bits (- 0 count)) (if (> count 0) (%shift #x7fffffff (- 1 count)) -1)))
