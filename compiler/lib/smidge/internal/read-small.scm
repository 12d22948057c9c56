;;; Reading the VM's own integers and floats. An integer too large for the VM becomes a float.

(define (read-number cursor radix exactness) (read-real cursor radix exactness))
(define (accept-exponent-marker! cursor) (accept! cursor #\e))

;; The digit has the sign of the value, so that the least integer can be read.
(define (append-digit value digit radix)
  (let ((fits? (if (< value 0)
                   (>= value (quotient (- (- -1 largest-integer) digit) radix))
                   (<= value (quotient (- largest-integer (absolute digit)) radix)))))
    (+ (* (if fits? value (%to-float value)) radix) digit)))

(define (exactly x)
  (if (%integer? x) x (and (integer? x) (< (absolute x) whole-floats) (%truncate x))))

;; Dividing by a power that is exact keeps short decimals such as 0.1 correctly rounded.
(define (scale-decimal digits places exponent exactness)
  (let* ((exponent (+ (%to-float exponent) places))
         (size (absolute exponent))
         (power (expt 10.0 (if (< size 400) (%truncate size) 400))))
    (cond ((or (= exponent 0) (= digits 0)) digits)
          ((< exponent 0) (/ digits power))
          (else (* digits power)))))
