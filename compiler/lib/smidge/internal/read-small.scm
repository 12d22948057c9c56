;;; Reading the VM's own integers and floats. An integer too large for the VM becomes a float.

(define (exponent-marker? char) (eq? char #\e))

(define (read-number text i radix exactness)
  (let ((x (read-real text i radix #f #f)))
    (cond ((not (and x exactness)) x)
          ((eq? exactness #\i) (%to-float x))
          ((%integer? x) x)
          (else (and (< (absolute x) whole-floats) (= (%truncate x) x) (%truncate x))))))

;; The value has its sign from the start, so that the least integer can be read.
(define (append-digit value sign digit radix)
  (let* ((digit (* digit sign))
         (bound (quotient (- (%xor largest-integer (%shift sign -1)) digit) radix)))
    (+ (* (if (> (* (- value bound) sign) 0) (%to-float value) value) radix) digit)))

;; Dividing by a power that is exact keeps short decimals such as 0.1 correctly rounded.
(define (scale-decimal digits places exponent exact?)
  (let ((exponent (- (%to-float exponent) places)))
    (do ((power 1.0 (* power 10)) (count (absolute exponent) (- count 1)))
        ((or (= count 0) (= power +inf.0))
         (if (< exponent 0) (/ digits power) (* digits power))))))
