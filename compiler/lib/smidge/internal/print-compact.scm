;;; Floats in little code: places up to the seventh significant digit, or six and an exponent.

(define (write-number x put)
  (if (%float? x) (print-float x put) (put x)))

(define (print-float x put)
  (let ((size (absolute x)))
    (cond ((not (finite-float? x)) (put (infinity->string x)))
          (else
           ;; The reciprocal shows the sign of a zero too.
           (when (< (/ 1 x) 0) (put #\-))
           (if (and (< size 1e9) (or (>= size 0.001) (= size 0)))
               (print-decimal size 1000000 put)
               (print-scientific size put))))))

;; The bounds are where six digits round up to the next power of ten.
(define (print-scientific x put)
  (let next ((x x) (exponent 0))
    (cond ((>= x 9.999995) (next (/ x 10) (+ exponent 1)))
          ((< x 0.9999995) (next (* x 10) (- exponent 1)))
          (else (print-decimal x 100000 put) (put #\e) (put exponent)))))

;; Takes more places until they read back as x or, unrounded, reach limit. The product is too coarse
;; to round by, so x itself is compared with the halfway point.
(define (print-decimal x limit put)
  (let widen ((scale 1))
    (let* ((below (%truncate (* x scale)))
           (digits (if (> x (/ (+ below 0.5) scale)) (+ below 1) below)))
      (cond ((and (< below limit) (not (= (/ digits scale) x))) (widen (* scale 10)))
            (else
             (put (quotient digits scale))
             (put #\.)
             (let next ((rest (remainder digits scale)) (place (quotient (+ scale 9) 10)))
               (put (quotient rest place))
               (let ((rest (remainder rest place)))
                 (when (> rest 0) (next rest (quotient place 10))))))))))

(define (piece->string piece)
  (cond ((%integer? piece) (integer->string piece 10))
        ((%char? piece) (%string piece))
        (else piece)))

(define (other->string x radix)
  (let ((text ""))
    (unless (eq? radix 10) (not-an-integer x))
    (print-float x (lambda (piece) (set! text (string-append text (piece->string piece)))))
    text))
