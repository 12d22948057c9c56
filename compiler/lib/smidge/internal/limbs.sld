;;; Natural numbers as vectors of limbs, least significant first.
;;;
;;; Arguments and results have no leading zero limb, so zero is the empty vector. Arguments are
;;; never changed. Nothing here overflows: two limbs and a carry fit one of the VM's integers.
(define-library (smidge internal limbs)
  (import (smidge internal binary))
  (export limb-bits limb-base limb-mask limb-ref limbs-trim limbs-length
          limbs-compare limbs-add limbs-multiply limbs-shift limbs-divide limbs-divide-small)
  (begin
    ;; A limb is never boxed, even on a 16-bit word. The compiler's literals use the same size.
    (cond-expand
      (wide (define limb-bits 30) (define limb-base #x40000000) (define limb-mask #x3fffffff))
      (else (define limb-bits 14) (define limb-base #x4000) (define limb-mask #x3fff)))

    (define (low n) (%and n limb-mask))
    (define (high n) (%shift n (- 0 limb-bits)))

    ;; Zero beyond either end.
    (define (limb-ref a index)
      (if (and (>= index 0) (< index (%vector-length a))) (%vector-ref a index) 0))

    (define (limbs-trim a)
      (let shorten ((size (%vector-length a)))
        (cond ((and (> size 0) (eq? (%vector-ref a (- size 1)) 0)) (shorten (- size 1)))
              ((= size (%vector-length a)) a)
              (else (do ((copy (%make-vector size 0)) (i 0 (+ i 1)))
                        ((= i size) copy)
                      (%vector-set! copy i (%vector-ref a i)))))))

    ;; How many bits a has.
    (define (limbs-length a)
      (let ((last (- (%vector-length a) 1)))
        (do ((top (limb-ref a last) (%shift top -1))
             (bits (if (< last 0) 0 (* last limb-bits)) (+ bits 1)))
            ((eq? top 0) bits))))

    ;; A number with the sign of a - b.
    (define (limbs-compare a b)
      (let next ((i (%vector-length a)) (difference (- (%vector-length a) (%vector-length b))))
        (if (and (eq? difference 0) (> i 0))
            (let ((i (- i 1))) (next i (- (%vector-ref a i) (%vector-ref b i))))
            difference)))

    ;; Adds factor * b to the limbs of sum from start on, and gives the carry, which may be
    ;; negative. This is the inner loop of addition, multiplication and division.
    (define (accumulate! sum start b factor)
      (let ((size (%vector-length b)))
        (let next ((i 0) (at start) (carry 0))
          (if (< i size)
              (let ((total (+ (+ (* (%vector-ref b i) factor) (%vector-ref sum at)) carry)))
                (%vector-set! sum at (low total))
                (next (+ i 1) (+ at 1) (high total)))
              carry))))

    ;; a + sign * b, where a is at least b.
    (define (limbs-add a b sign)
      (let ((size (%vector-length a)))
        (let next ((sum (%make-vector size 0)) (i 0) (carry 0))
          (cond ((< i size)
                 (let ((total (+ (%vector-ref a i)
                                 (if (< i (%vector-length b))
                                     (+ (* (%vector-ref b i) sign) carry)
                                     carry))))
                   (%vector-set! sum i (low total))
                   (next sum (+ i 1) (high total))))
                ((eq? carry 0) (limbs-trim sum))
                (else (let ((longer (%make-vector (+ size 1) 0)))
                        (accumulate! longer 0 sum 1)
                        (%vector-set! longer size carry)
                        longer))))))

    (define (limbs-multiply a b)
      (let ((rows (%vector-length b)) (width (%vector-length a)))
        (if (< width rows)
            (limbs-multiply b a)
            (do ((product (%make-vector (+ width rows) 0)) (i 0 (+ i 1)))
                ((= i rows) (limbs-trim product))
              (%vector-set! product (+ i width) (accumulate! product i a (%vector-ref b i)))))))

    ;; The lowest size limbs of a * 2^count, rounded down and not trimmed.
    (define (shifted a count size)
      (let* ((bits (modulo count limb-bits)) (offset (quotient (- count bits) limb-bits)))
        (do ((result (%make-vector size 0)) (i 0 (+ i 1)))
            ((= i size) result)
          (%vector-set! result i
                        (%or (low (%shift (limb-ref a (- i offset)) bits))
                             (%shift (limb-ref a (- (- i offset) 1)) (- bits limb-bits)))))))

    (define (limbs-shift a count)
      (let ((bits (+ (limbs-length a) count)))
        (shifted a count (if (> bits 0) (quotient (+ bits (- limb-bits 1)) limb-bits) 0))))

    ;; The pair of quotient and remainder. The divisor and the remainder are single limbs.
    (define (limbs-divide-small a divisor)
      (let ((result (%make-vector (%vector-length a) 0)))
        (let next ((i (- (%vector-length a) 1)) (rest 0))
          (if (< i 0)
              (cons (limbs-trim result) rest)
              (let ((part (+ (%shift rest limb-bits) (%vector-ref a i))))
                (%vector-set! result i (quotient part divisor))
                (next (- i 1) (remainder part divisor)))))))

    ;; The pair of quotient and remainder, where a is at least b. Once b is scaled so that its top
    ;; bit is set, a digit guessed from the top limbs is at most two too large.
    (define (limbs-divide a b)
      (let* ((width (%vector-length b))
             (scale (- (* width limb-bits) (limbs-length b)))
             (divisor (shifted b scale width))
             (rest (shifted a scale (+ (%vector-length a) 1)))
             (result (%make-vector (- (%vector-length rest) width) 0)))
        (do ((i (- (%vector-length result) 1) (- i 1)))
            ((< i 0) (cons (limbs-trim result) (limbs-shift (limbs-trim rest) (- 0 scale))))
          (let* ((top (+ i width))
                 (head (%vector-ref rest top))
                 (guess (quotient (+ (%shift head limb-bits) (%vector-ref rest (- top 1)))
                                  (%vector-ref divisor (- width 1)))))
            (%vector-set! rest top 0)
            (do ((digit guess (- digit 1))
                 (head (+ head (accumulate! rest i divisor (- 0 guess)))
                       (+ head (accumulate! rest i divisor 1))))
                ((>= head 0) (%vector-set! result i digit)))))))))
