;;; Reading the VM's own integers and floats. An integer too large for the VM becomes a float.

(define (exponent-marker? char) (eq? char #\e))

(define (read-number text i radix exactness)
  (let ((x (read-real text i radix #f #f)))
    (cond ((not (and x exactness)) x)
          ((eq? exactness #\i) (%to-float x))
          ((%integer? x) x)
          (else (and (< (absolute x) whole-floats) (= (%truncate x) x) (%truncate x))))))

;; Whether `value` has no room for one more digit. Both have their sign from the start, so that the
;; least integer can be read. The first test spares most numbers a division of 64 bits.
(define (overflows? value sign digit radix)
  (and (cond-expand (int64 (> (* (- value sign) sign) #xffffff)) (else #t))
       (> (* (- value (quotient (- (%xor largest-integer (%shift sign -1)) digit) radix)) sign) 0)))

(define (append-digit value sign digit radix)
  (let ((digit (* digit sign)))
    (+ (* (if (overflows? value sign digit radix) (%to-float value) value) radix) digit)))

;; Dividing by a power that is exact keeps short decimals such as 0.1 correctly rounded.
(define (scale-decimal digits places exponent exact?)
  (let ((exponent (- (%to-float exponent) places)))
    (do ((power 1.0 (* power 10)) (count (absolute exponent) (- count 1)))
        ((or (= count 0) (= power +inf.0))
         (if (< exponent 0) (/ digits power) (* digits power))))))

;; `value` is #f before the first digit. Less 48, the codes of + and - are -5 and -3.
(define (read-integer text)
  (let next ((i 0) (sign 1) (value #f))
    (if (< i (%string-length text))
        (let ((digit (- (%char->integer (%string-ref text i)) 48)))
          (if (and (>= digit 0) (< digit 10))
              (let ((value (or value 0)) (digit (* digit sign)))
                (and (not (overflows? value sign digit 10))
                     (next (+ i 1) sign (+ (* value 10) digit))))
              (and (eq? i 0) (or (eq? digit -5) (eq? digit -3)) (next 1 (- -4 digit) #f))))
        value)))
