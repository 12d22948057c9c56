;;; Floats as the shortest decimals that read back equal.

(define (write-number z put) (put (if (%integer? z) z (other->string z 10))))

(define (float->string x)
  (cond ((not (finite-float? x)) (string-copy (infinity->string x)))
        ((< (/ 1 x) 0) (string-append "-" (float->string (negate x))))
        (else (let ((decimal (shortest-decimal x)))
                (place-point (integer->string (car decimal) 10) (cdr decimal))))))

(define (place-point digits exponent)
  (let* ((count (%string-length digits)) (point (+ count exponent)))
    (cond ((or (> point 21) (< point -5))
           (string-append (place-point digits (- 1 count))
                          (if (> point 0) "e+" "e")
                          (integer->string (- point 1) 10)))
          ((>= exponent 0) (string-append digits (%make-string exponent #\0) ".0"))
          ((<= point 0) (string-append "0." (%make-string (- 0 point) #\0) digits))
          (else (string-append (substring digits 0 point) "." (substring digits point count))))))

;; The pair of an integer and the power of ten that scales it, for an x that is not negative.
(cond-expand
  (wide
   (define (shortest-decimal x) (cons (float-digits x) (float-exponent x))))
  (else
   (define (shortest-decimal x)
     (let ((value (exact x)))
       (let refine ((exponent (exponent-above x)))
         (let* ((unit (expt 10 exponent)) (digits (round (/ value unit))))
           (if (= (real->float (* digits unit)) x)
               (cons digits exponent)
               (refine (- exponent 1)))))))

   (define (exponent-above x)
     (cond ((>= x 1) (+ (exponent-above (/ x 10)) 1))
           ((and (> x 0) (< x 0.01)) (- (exponent-above (* x 10)) 1))
           (else 0)))))
