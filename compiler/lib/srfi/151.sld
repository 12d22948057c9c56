;;; SRFI 151: integers as strings of bits in two's complement, with bit 0 the least significant.
(define-library (srfi 151)
  (import (scheme base) (scheme case-lambda) (only (smidge internal binary) variadic))
  (re-export (except (smidge internal bitwise) bitwise-or))
  (export bitwise-eqv bitwise-nand bitwise-nor bitwise-andc1 bitwise-andc2 bitwise-orc1 bitwise-orc2
          bit-count integer-length bitwise-if
          bit-set? copy-bit bit-swap any-bit-set? every-bit-set? first-set-bit
          bit-field bit-field-any? bit-field-every? bit-field-clear bit-field-set
          bit-field-replace bit-field-replace-same bit-field-rotate bit-field-reverse
          bits->list list->bits bits->vector vector->bits bits
          bitwise-fold bitwise-for-each bitwise-unfold make-bitwise-generator)
  (begin
    (define (same-bits a b) (bitwise-not (bitwise-xor a b)))
    (define bitwise-eqv (variadic same-bits (() -1) ((a) a)))
    (define (bitwise-nand a b) (bitwise-not (bitwise-and a b)))
    (define (bitwise-nor a b) (bitwise-not (bitwise-ior a b)))
    (define (bitwise-andc1 a b) (bitwise-and (bitwise-not a) b))
    (define (bitwise-andc2 a b) (bitwise-and a (bitwise-not b)))
    (define (bitwise-orc1 a b) (bitwise-ior (bitwise-not a) b))
    (define (bitwise-orc2 a b) (bitwise-ior a (bitwise-not b)))
    (define (bitwise-if mask a b) (bitwise-xor b (bitwise-and mask (bitwise-xor a b))))

    (define (shift-right n count)
      (if (< count 0) (error "negative bit index" count) (arithmetic-shift n (- count))))

    ;; The bits that differ from the sign.
    (define (significant n) (if (< n 0) (bitwise-not n) n))

    (define (bit-count n)
      (do ((n (significant n) (bitwise-and n (- n 1))) (count 0 (+ count 1)))
          ((= n 0) count)))

    ;; Doubles a bound, then halves the range, so that a bignum is not shifted once for each bit.
    (define (integer-length n)
      (let measure ((n (significant n)) (step 1) (length 0))
        (let ((rest (arithmetic-shift n (- step))))
          (cond ((> rest 0) (measure rest (* step 2) (+ length step)))
                ((> step 1) (measure n (quotient step 2) length))
                (else (+ length n))))))

    (define (bit-set? index n) (odd? (shift-right n index)))
    (define (copy-bit index n on?) (bit-field-replace n (if on? 1 0) index (+ index 1)))
    (define (bit-swap i j n) (copy-bit j (copy-bit i n (bit-set? j n)) (bit-set? i n)))
    (define (any-bit-set? mask n) (not (= (bitwise-and mask n) 0)))
    (define (every-bit-set? mask n) (= (bitwise-and mask n) mask))

    (define (first-set-bit n)
      (if (= n 0)
          -1
          (do ((n n (arithmetic-shift n -1)) (index 0 (+ index 1))) ((odd? n) index))))

    (define (ones start end)
      (unless (<= 0 start end) (error "not a range of bits" start end))
      (arithmetic-shift (bitwise-not (arithmetic-shift -1 (- end start))) start))

    (define (bit-field n start end) (bitwise-and (shift-right n start) (ones 0 (- end start))))
    (define (bit-field-any? n start end) (any-bit-set? (ones start end) n))
    (define (bit-field-every? n start end) (every-bit-set? (ones start end) n))
    (define (bit-field-clear n start end) (bitwise-andc2 n (ones start end)))
    (define (bit-field-set n start end) (bitwise-ior n (ones start end)))
    (define (bit-field-replace-same n source start end) (bitwise-if (ones start end) source n))

    (define (bit-field-replace n source start end)
      (bit-field-replace-same n (arithmetic-shift (bit-field source 0 (- end start)) start)
                              start end))

    (define (bit-field-rotate n count start end)
      (if (= start end)
          n
          (let* ((count (modulo count (- end start))) (split (- end count)))
            (bit-field-replace n
                               (bitwise-ior (arithmetic-shift (bit-field n start split) count)
                                            (bit-field n split end))
                               start end))))

    (define (bit-field-reverse n start end)
      (bit-field-replace n
                         (list->bits (reverse (bits->list (shift-right n start) (- end start))))
                         start end))

    (define bits->list
      (case-lambda
        ((n) (bits->list n (integer-length n)))
        ((n count)
         (do ((index (- count 1) (- index 1)) (bits '() (cons (bit-set? index n) bits)))
             ((< index 0) bits)))))

    (define (list->bits bits)
      (do ((bits (reverse bits) (cdr bits)) (n 0 (+ (* n 2) (if (car bits) 1 0))))
          ((null? bits) n)))

    (define bits->vector
      (case-lambda
        ((n) (list->vector (bits->list n)))
        ((n count) (list->vector (bits->list n count)))))

    (define (vector->bits bits) (list->bits (vector->list bits)))
    (define (bits . booleans) (list->bits booleans))

    (define (bitwise-fold combine seed n)
      (do ((bits (bits->list n) (cdr bits)) (seed seed (combine (car bits) seed)))
          ((null? bits) seed)))

    (define (bitwise-for-each procedure n) (for-each procedure (bits->list n)))

    (define (bitwise-unfold stop? mapper successor seed)
      (let next ((seed seed) (bits '()))
        (if (stop? seed)
            (list->bits (reverse bits))
            (let ((bit (mapper seed))) (next (successor seed) (cons bit bits))))))

    (define (make-bitwise-generator n)
      (lambda ()
        (let ((bit (odd? n)))
          (set! n (arithmetic-shift n -1))
          bit)))))
