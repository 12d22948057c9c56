;;; The arithmetic of bignums in Scheme, for a device. A magnitude is a vector of limbs.

;; Of the magnitude. It splits before it negates, since the least integer has no opposite.
(define (integer-limbs n)
  (if (bignum? n)
      (%field n 2)
      (let ((upper (absolute (quotient n limb-base))))
        (limbs-trim (%vector (absolute (remainder n limb-base))
                             (%and upper limb-mask)
                             (quotient upper limb-base))))))

;; How many bits the magnitude has.
(define (integer-bits n) (limbs-length (integer-limbs n)))

;; The VM's integers hold two limbs and three more bits at either width.
(define (make-integer sign limbs)
  (if (and (<= (%vector-length limbs) 3) (<= (limb-ref limbs 2) 8))
      (let ((top (limb-ref limbs 2))
            (rest (+ (%shift (limb-ref limbs 1) limb-bits) (limb-ref limbs 0))))
        (if (or (< top 8) (and (< sign 0) (= rest 0)))
            (+ (* (* (* sign top) limb-base) limb-base) (* sign rest))
            (%record 0 sign limbs)))
      (%record 0 sign limbs)))

;; A number with the sign of a - b.
(define (integer-compare a b)
  (if (eq? (integer-sign a) (integer-sign b))
      (* (integer-sign a) (limbs-compare (integer-limbs a) (integer-limbs b)))
      (integer-sign a)))

;; a + sign * b
(define (integer-add a b sign)
  (let ((a-sign (integer-sign a)) (b-sign (* (integer-sign b) sign))
        (a (integer-limbs a)) (b (integer-limbs b)))
    (if (< (limbs-compare a b) 0)
        (make-integer b-sign (limbs-add b a (* a-sign b-sign)))
        (make-integer a-sign (limbs-add a b (* a-sign b-sign))))))

(define (integer-multiply a b)
  (make-integer (* (integer-sign a) (integer-sign b))
                (limbs-multiply (integer-limbs a) (integer-limbs b))))

;; The pair of the quotient, rounded toward zero, and the remainder.
(define (integer-divide a b)
  (let ((sign (* (integer-sign a) (integer-sign b)))
        (dividend (integer-limbs a))
        (divisor (integer-limbs b)))
    (cond ((eq? b 0) (division-by-zero a))
          ((< (limbs-compare dividend divisor) 0) (cons 0 a))
          ((= (%vector-length divisor) 1)
           (let ((parts (limbs-divide-small dividend (%vector-ref divisor 0))))
             (cons (make-integer sign (car parts)) (* (integer-sign a) (cdr parts)))))
          (else
           (let ((parts (limbs-divide dividend divisor)))
             (cons (make-integer sign (car parts))
                   (make-integer (integer-sign a) (cdr parts))))))))

(define (integer-shift n count)
  (cond ((eq? n 0) 0)
        ((and (< n 0) (< count 0)) (- -1 (integer-shift (- -1 n) count)))
        (else (make-integer (integer-sign n) (limbs-shift (integer-limbs n) count)))))

;; Applies combine to each two limbs of the two's complements. A negative n is handled as the
;; natural number -1 - n with every bit flipped.
(define (integer-bitwise combine a b)
  (define (flip n) (if (< n 0) limb-mask 0))
  (define (natural n) (integer-limbs (if (< n 0) (- -1 n) n)))
  (let* ((a-flip (flip a)) (b-flip (flip b)) (result-flip (combine a-flip b-flip))
         (a (natural a)) (b (natural b))
         (result (%make-vector (%vector-length (if (< (limbs-compare a b) 0) b a)) 0)))
    (do ((i 0 (+ i 1)))
        ((= i (%vector-length result)))
      (%vector-set! result i
                    (%xor (combine (%xor (limb-ref a i) a-flip) (%xor (limb-ref b i) b-flip))
                          result-flip)))
    (let ((n (make-integer 1 (limbs-trim result))))
      (if (eq? result-flip 0) n (- -1 n)))))
