;;; On a PC the host does the arithmetic; the other side is system/src/integers.rs. The magnitude of
;;; a result is a bytevector, and only a literal's is a vector of limbs.

(define (magnitude n) (if (bignum? n) (%field n 2) n))

;; A bit for each of the two that is a negative bignum.
(define (signs a b)
  (+ (if (and (bignum? a) (eq? (%field a 1) -1)) 1 0)
     (if (and (bignum? b) (eq? (%field b 1) -1)) 2 0)))

;; The operation has the VM's number, and is not `Divide`.
(define (integer-operation operation a b)
  (when (and (eq? b 0) (>= operation 4) (<= operation 6)) (division-by-zero a))
  (let ((result (%system 'integer-operation (magnitude a) (magnitude b)
                         (+ (* operation 4) (signs a b)))))
    (if (%integer? result) result (%record 0 (%system 'integer-sign #f #f #f) result))))

;; How many bits the magnitude has.
(define (integer-bits n) (%system 'integer-bits (magnitude n) #f 0))

;; A number with the sign of a - b.
(define (integer-compare a b)
  (cond ((not (bignum? b)) (if (bignum? a) (%field a 1) (cond ((< a b) -1) ((> a b) 1) (else 0))))
        ((not (bignum? a)) (- 0 (%field b 1)))
        (else (%system 'integer-compare (%field a 2) (%field b 2) (signs a b)))))

;; The pair of the quotient, rounded toward zero, and the remainder.
(define (integer-divide a b) (cons (quotient a b) (remainder a b)))

(define (bignum->string n radix)
  (let ((text (%make-string (%system 'integer-text (%field n 2) radix (signs n 0)) #\0)))
    (%system 'fill-text text #f #f)
    text))
