;;; SRFI 60: integers as bits, under the older names. Its lists start with the highest bit.
(define-library (srfi 60)
  (import (scheme base) (scheme case-lambda) (only (smidge internal binary) fold-left)
          (rename (srfi 151) (bit-count count-unlike-sign)))
  (export bitwise-and (rename bitwise-and logand) bitwise-ior (rename bitwise-ior logior)
          bitwise-xor (rename bitwise-xor logxor) bitwise-not (rename bitwise-not lognot)
          bitwise-if (rename bitwise-if bitwise-merge)
          (rename any-bit-set? logtest) (rename any-bit-set? any-bits-set?)
          (rename count-unlike-sign logcount) (rename count-unlike-sign bit-count) integer-length
          first-set-bit (rename first-set-bit log2-binary-factors)
          bit-set? (rename bit-set? logbit?) copy-bit bit-field
          (rename bit-field-replace copy-bit-field) arithmetic-shift (rename arithmetic-shift ash)
          (rename bit-field-rotate rotate-bit-field) (rename bit-field-reverse reverse-bit-field)
          integer->list list->integer booleans->integer)
  (begin
    (define integer->list
      (case-lambda
        ((n) (integer->list n (integer-length n)))
        ((n size) (reverse (bits->list n size)))))

    (define (list->integer booleans)
      (fold-left (lambda (n set?) (+ n n (if set? 1 0))) 0 booleans))

    (define (booleans->integer . booleans) (list->integer booleans))))
