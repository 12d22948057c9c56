;;; Numbers as text.
;;;
;;; `(write-number z put)` prints in decimal by calling `put` with the VM's integers, characters
;;; and strings. Where there is room, floats print as the shortest text that reads back equal.
(define-library (smidge internal number-printer)
  (import (smidge internal binary) (smidge internal elementary)
          (only (scheme base) string-append string-copy substring))
  (export number->string write-number)
  (cond-expand
    (full-numbers
     (import (smidge internal bignum) (smidge internal ratio) (smidge internal tower)
             (only (smidge internal numbers) exact exact? expt round))
     (cond-expand
       ((and wide system))
       (else (import (smidge internal limbs)) (include "print-limbs.scm")))
     (include "print-tower.scm" "print-shortest.scm"))
    (wide
     (begin
       (define (other->string z radix) (if (eq? radix 10) (float->string z) (not-an-integer z))))
     (include "print-shortest.scm"))
    (else (include "print-compact.scm")))
  (begin
    (define number->string
      (case-lambda
        ((z) (in-radix z 10))
        ((z radix) (if (and (>= radix 2) (<= radix 36)) (in-radix z radix) (out-of-range radix)))))

    (define (in-radix z radix)
      (if (%integer? z) (integer->string z radix) (other->string z radix)))

    (define (infinity->string x)
      (cond ((< x 0) "-inf.0") ((> x 0) "+inf.0") (else "+nan.0")))

    (define (digit->char digit) (%integer->char (+ digit (if (< digit 10) 48 87))))

    ;; The string is made once the digits are counted, and is filled on the way back.
    (define (integer->string n radix)
      (let next ((n n) (count 1))
        (let* ((rest (quotient n radix))
               (text (if (eq? rest 0)
                         (%make-string (if (< n 0) (+ count 1) count) #\-)
                         (next rest (+ count 1)))))
          (%string-set! text (- (%string-length text) count)
                        (digit->char (absolute (remainder n radix))))
          text)))))
