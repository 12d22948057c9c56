;;; Reading any number. Decimals are read exactly and then rounded once.

;; The compiler has the same limit, so that short text cannot take long to read.
(define exact-exponent-limit 10000)

(define (append-digit value sign digit radix) (+ (* value radix) (* digit sign)))

(define (exponent-marker? char)
  (or (eq? char #\e) (eq? char #\s) (eq? char #\f) (eq? char #\d) (eq? char #\l)))

(define (scale-decimal digits places exponent exact?)
  (let ((exponent (- exponent places)))
    (cond (exact? (and (<= (absolute exponent) exact-exponent-limit) (* digits (expt 10 exponent))))
          ((> exponent 400) (* digits +inf.0))
          ((< (+ exponent (integer-bits digits)) -400) (if (< digits 0) -0.0 0.0))
          (else (inexact (* digits (expt 10 exponent)))))))

(define (read-number text start radix exactness)
  (define end (%string-length text))
  (define (real text)
    (let ((x (read-real text 0 radix (eq? exactness #\e) #f)))
      (cond ((not (and x exactness)) x)
            ((eq? exactness #\i) (inexact x))
            (else (if (= x 0) 0 (and (exact? x) x))))))
  (define (part from to) (real (substring text from to)))
  (define (polar at)
    (let ((length (part start at)) (angle (part (+ at 1) end)))
      (and length angle (or (eq? angle 0) (not (eq? exactness #\e))) (make-polar length angle))))
  (define (rectangular at)
    (let ((a (if (= at start) 0 (part start at)))
          (b (if (= at (- end 2))
                 (real (string-append (substring text at (- end 1)) "1"))
                 (part at (- end 1)))))
      (and a b (make-rectangular a b))))
  ;; Only an exponent's sign can follow the mark that opens the second part.
  (or (part start end)
      (let search ((at (- end 1)) (signs 0))
        (cond ((or (< at start) (> signs 2)) #f)
              ((eq? (char-at text at) #\@) (polar at))
              ((sign-at text at)
               (or (and (eq? (char-at text (- end 1)) #\i) (rectangular at))
                   (search (- at 1) (+ signs 1))))
              (else (search (- at 1) signs))))))
