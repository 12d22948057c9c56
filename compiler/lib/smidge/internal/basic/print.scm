;;; BASIC's Print. A float gets the digits of C's "%f": its exact value, rounded to six decimals,
;;; ties to even. They are held as a vector of six-digit groups, the decimals first. Nothing here
;;; needs pairs, characters or strings, which a firmware for mcuBASIC lacks.

(define (print value)
  (if (%float? value) (print-float value) (%write value)))

(define million 1000000)

;; A float has at most 39 digits before its point.
(define last-group 7)

(define (print-float x)
  ;; The reciprocal shows the sign of a zero too.
  (cond ((or (< x 0) (< (/ 1 x) 0)) (%write "-") (print-float (negate x)))
        ((finite-float? x) (print-groups (groups x)))
        ((> x 0) (%write "inf"))
        (else (%write "nan"))))

;; From 2^27 up, a sixteenth of a float is still whole.
(define (groups x)
  (if (< x 134217728)
      (let ((whole (%truncate x)) (groups (%make-vector (+ last-group 1) 0)))
        (%vector-set! groups 0 (millionths (- x whole)))
        (%vector-set! groups 1 whole)
        (scale! groups 1))
      (scale! (groups (/ x 16)) 16)))

(define (scale! groups factor)
  (let next ((index 0) (carry 0))
    (if (> index last-group)
        groups
        (let ((sum (+ (* (%vector-ref groups index) factor) carry)))
          (%vector-set! groups index (remainder sum million))
          (next (+ index 1) (quotient sum million))))))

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

(define (print-groups groups)
  (let skip ((top last-group))
    (cond ((and (> top 1) (= (%vector-ref groups top) 0)) (skip (- top 1)))
          (else
           (%write (%vector-ref groups top))
           (do ((index (- top 1) (- index 1)))
               ((< index 0))
             (when (= index 0) (%write "."))
             (do ((place 100000 (quotient place 10)))
                 ((= place 0))
               (%write (remainder (quotient (%vector-ref groups index) place) 10))))))))

;; How many characters the line has so far. Only a program with `Tab` counts them.
(define column 0)

(define (print-counting value)
  (print value)
  (if (%string? value)
      (do ((index 0 (+ index 1)))
          ((= index (%string-length value)))
        (let ((code (code-at value index)))
          (set! column (cond ((or (eq? code 10) (eq? code 13)) 0)
                             ((eq? code 9) (+ (%or column 7) 1))
                             (else (+ column 1))))))
      (set! column (+ (if (< value 0) (+ column 1) column) (digit-count value)))))

(define (digit-count x)
  (cond ((%integer? x) (if (and (< -10 x) (< x 10)) 1 (+ (digit-count (quotient x 10)) 1)))
        ((not (finite-float? x)) 3)
        ((< (absolute x) 10) 8)
        (else (+ (digit-count (/ x 10)) 1))))

;; If the line is past `wanted` already, that column of the next line is meant.
(define (print-tab wanted)
  (when (and (>= column wanted) (> column 0)) (print-counting "\n"))
  (do () ((>= (+ column 1) wanted)) (print-counting " ")))
