;;; Reading any number. Decimals are read exactly and then rounded once.

;; The compiler has the same limit, so that short text cannot take long to read.
(define exact-exponent-limit 10000)

(define (append-digit value digit radix) (+ (* value radix) digit))
(define (exactly x) x)

(define (accept-exponent-marker! cursor)
  (or (accept! cursor #\e) (accept! cursor #\s) (accept! cursor #\f)
      (accept! cursor #\d) (accept! cursor #\l)))

(define (scale-decimal digits places exponent exactness)
  (let ((total (+ exponent places)))
    (cond ((eq? exactness #\e)
           (and (<= (absolute total) exact-exponent-limit) (* digits (expt 10 total))))
          ((eq? digits 0) 0)
          ((> total 400) (* digits +inf.0))
          ((< (+ total (integer-bits digits)) -400) 0)
          (else (* digits (expt 10 total))))))

(define (signed? cursor)
  (let* ((start (cdr cursor)) (sign (read-sign cursor)))
    (%set-cdr! cursor start)
    sign))

;; A signed imaginary part that ends the text. It moves the cursor only if there is one.
(define (read-imaginary cursor radix exactness)
  (let ((start (cdr cursor)) (sign (signed? cursor)))
    (define (ending-in-i x)
      (if (and x (accept! cursor #\i) (at-end? cursor)) x (begin (%set-cdr! cursor start) #f)))
    (and sign
         (or (begin (advance! cursor) (ending-in-i (if (eq? exactness #\i) (inexact sign) sign)))
             (ending-in-i (read-real cursor radix exactness))))))

(define (read-number cursor radix exactness)
  (let* ((imaginary (and (< radix 19) (read-imaginary cursor radix exactness)))
         (real (if imaginary 0 (read-real cursor radix exactness))))
    (cond (imaginary (make-rectangular 0 imaginary))
          ((or (not real) (at-end? cursor)) real)
          ((accept! cursor #\@)
           (let ((angle (read-real cursor radix exactness)))
             (and angle
                  (or (eq? angle 0) (not (eq? exactness #\e)))
                  (make-polar real angle))))
          (else (let ((imaginary (read-imaginary cursor radix exactness)))
                  (and imaginary (make-rectangular real imaginary)))))))
