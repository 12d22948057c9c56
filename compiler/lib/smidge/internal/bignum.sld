;;; Exact integers of any size. Each operation takes the VM's integers and bignums alike.
;;;
;;; A bignum is the record (0 sign magnitude), with a sign of 1 or -1. It never holds a value that
;;; the VM's own integers can.
(define-library (smidge internal bignum)
  (import (smidge internal binary))
  (export bignum? any-integer? integer-sign integer-bits integer-compare integer-divide)
  (begin
    (define (bignum? x) (%instance? x 0))
    (define (any-integer? x) (or (%integer? x) (bignum? x)))

    ;; 1 for zero.
    (define (integer-sign n)
      (cond ((bignum? n) (%field n 1)) ((< n 0) -1) (else 1))))
  (cond-expand
    ((and wide system)
     (export integer-operation bignum->string)
     (include "bignum-host.scm"))
    (else
     (import (smidge internal limbs))
     (export integer-limbs integer-add integer-multiply integer-shift integer-bitwise)
     (include "bignum-limbs.scm"))))
