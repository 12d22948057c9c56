;;; Bignums as text, where the host does not do that.

;; Divides by the largest power of the radix that fits a limb, to get width digits at a time.
(define (bignum->string n radix)
  (let grow ((divisor radix) (width 1))
    (if (< (* divisor radix) limb-base)
        (grow (* divisor radix) (+ width 1))
        (let split ((limbs (integer-limbs n)) (groups '()) (size 0))
          (let ((parts (limbs-divide-small limbs divisor)))
            (if (> (%vector-length (car parts)) 0)
                (split (car parts) (cons (cdr parts) groups) (+ size width))
                (string-append (integer->string (* (integer-sign n) (cdr parts)) radix)
                               (groups->string groups size width radix))))))))

(define (groups->string groups size width radix)
  (do ((text (%make-string size #\0))
       (groups groups (cdr groups))
       (end width (+ end width)))
      ((not (pair? groups)) text)
    (do ((group (car groups) (quotient group radix)) (i (- end 1) (- i 1)))
        ((eq? group 0))
      (%string-set! text i (digit->char (remainder group radix))))))
