;;; BASIC's Print. A float gets the digits of C's "%f": its exact value, rounded to six decimals,
;;; ties to even. They are held as a list of six-digit groups, the decimals first.

(define (print value)
  (if (%float? value) (print-float value) (%write value)))

(define million 1000000)

(define (print-float x)
  (cond ((or (< x 0) (%eqv? x -0.0)) (%write #\-) (print-float (negate x)))
        ((finite-float? x) (print-groups (groups x) #\.))
        (else (%write (if (> x 0) "inf" "nan")))))

;; From 2^27 up, a sixteenth of a float is still whole.
(define (groups x)
  (if (< x 134217728)
      (let ((whole (%truncate x)))
        (scale (cons (millionths (- x whole)) (cons whole '())) 1 0))
      (scale (groups (/ x 16)) 16 0)))

;; The groups times a factor, plus a carry.
(define (scale groups factor carry)
  (cond ((pair? groups)
         (let ((sum (+ (* (car groups) factor) carry)))
           (cons (remainder sum million) (scale (cdr groups) factor (quotient sum million)))))
        ((= carry 0) groups)
        (else (cons carry groups))))

;; Two million is 128 * 15625, so there is a tie only if 128 times the fraction is whole.
(define (millionths fraction)
  (let* ((scaled (* fraction 128))
         (halves (times-15625 scaled)))
    (%shift (if (and (= scaled (%truncate scaled)) (= (%and halves 3) 1)) halves (+ halves 1))
            -1)))

;; The floor of the exact product, taking 13 bits of x at a time.
(define (times-15625 x)
  (if (= x 0)
      0
      (let ((whole (%truncate x)))
        (+ (* whole 15625) (%shift (times-15625 (* (- x whole) 8192)) -13)))))

(define (print-groups groups separator)
  (cond ((pair? (cdr groups))
         (print-groups (cdr groups) "")
         (%write separator)
         (do ((place 100000 (quotient place 10)))
             ((= place 0))
           (%write (remainder (quotient (car groups) place) 10))))
        (else (%write (car groups)))))
