;;; The arithmetic that the VM hands over: overflow, uneven division, and operands it does not know.
;;;
;;; Each level works through ordinary arithmetic on simpler numbers, which comes back here if need
;;; be. A complex number is the record (2 real imaginary); its imaginary part is never an exact 0.
(define-library (smidge internal tower)
  (import (smidge internal binary) (smidge internal bignum) (smidge internal ratio))
  (export %arithmetic nonreal? any-real? make-complex complex-real complex-imaginary)
  (begin
    ;; The VM's numbers for its operations. A comparison is `compare` plus a set of outcomes.
    (define add 0)
    (define subtract 1)
    (define multiply 2)
    (define divide 3)
    (define truncate-quotient 4)
    (define truncate-remainder 5)
    (define floor-remainder 6)
    (define bitwise-and 7)
    (define bitwise-or 8)
    (define shift 10)
    (define compare 16)

    (define less 1)
    (define equal 2)
    (define greater 4)
    (define unordered 8)

    (define (nonreal? x) (%instance? x 2))
    (define (any-real? x) (or (%float? x) (any-rational? x)))
    (define (make-complex real imaginary) (if (eq? imaginary 0) real (%record 2 real imaginary)))

    (define (complex-real z)
      (cond ((nonreal? z) (%field z 1)) ((any-real? z) z) (else (not-a-number z))))

    (define (complex-imaginary z)
      (cond ((nonreal? z) (%field z 2)) ((any-real? z) 0) (else (not-a-number z))))

    (define (%arithmetic operation a b)
      (cond ((and (any-integer? a) (any-integer? b)) (on-integers operation a b))
            ((not (and (any-real? a) (any-real? b)))
             (on-complex operation (complex-real a) (complex-imaginary a)
                         (complex-real b) (complex-imaginary b)))
            ((>= operation compare) (holds? operation (order a b)))
            ((> operation floor-remainder) (not-an-integer (if (any-integer? a) b a)))
            ((> operation divide) (real->float (on-integers operation (whole a) (whole b))))
            ((or (%float? a) (%float? b)) (on-floats operation (real->float a) (real->float b)))
            (else (on-ratios operation (ratio-top a) (ratio-bottom a)
                             (ratio-top b) (ratio-bottom b)))))

    (define (holds? comparison difference)
      (> (%and comparison (cond ((< difference 0) less)
                                ((> difference 0) greater)
                                ((= difference 0) equal)
                                (else unordered)))
         0))

    (define (exact-real x) (if (%float? x) (float->exact x) x))

    (define (whole x)
      (let ((n (exact-real x))) (if (any-integer? n) n (not-an-integer x))))

    ;; A number with the sign of a - b, where at most one is a float. It is exact, so that
    ;; comparisons are transitive.
    (define (order a b)
      (cond ((and (%float? a) (not (finite-float? a))) a)
            ((%float? b) (negate (order b (exact-real a))))
            (else (let ((a (exact-real a)))
                    (integer-compare (* (ratio-top a) (ratio-bottom b))
                                     (* (ratio-top b) (ratio-bottom a)))))))

    (cond-expand
      ((and wide system)
       (define (on-integers operation a b)
         (cond ((>= operation compare) (holds? operation (integer-compare a b)))
               ((eq? operation divide) (ratio-multiply a 1 1 b))
               (else (integer-operation operation a b)))))
      (else
       (define (on-integers operation a b)
         (cond ((eq? operation add) (integer-add a b 1))
               ((eq? operation multiply) (integer-multiply a b))
               ((eq? operation subtract) (integer-add a b -1))
               ((>= operation compare) (holds? operation (integer-compare a b)))
               ((eq? operation divide) (ratio-multiply a 1 1 b))
               ((eq? operation truncate-quotient) (car (integer-divide a b)))
               ((<= operation floor-remainder)
                (let ((rest (cdr (integer-divide a b))))
                  (if (or (eq? operation truncate-remainder)
                          (eq? rest 0)
                          (eq? (integer-sign a) (integer-sign b)))
                      rest
                      (+ rest b))))
               ((eq? operation shift) (integer-shift a b))
               (else (integer-bitwise (lambda (a b)
                                        (cond ((eq? operation bitwise-and) (%and a b))
                                              ((eq? operation bitwise-or) (%or a b))
                                              (else (%xor a b))))
                                      a b))))))

    (define (on-floats operation a b)
      (cond ((eq? operation add) (+ a b))
            ((eq? operation subtract) (- a b))
            ((eq? operation multiply) (* a b))
            (else (/ a b))))

    ;; a/b with c/d
    (define (on-ratios operation a b c d)
      (cond ((eq? operation add) (ratio-add a b c d))
            ((eq? operation subtract) (ratio-add a b (negate c) d))
            ((eq? operation multiply) (ratio-multiply a b c d))
            (else (ratio-multiply a b d c))))

    ;; Whether a product of two such numbers is far from overflow and underflow, even in 32 bits.
    (define (moderate? x)
      (let ((size (absolute x))) (or (= size 0) (and (< size 1e15) (> size 1e-15)))))

    (define (divide-complex a b c d)
      (let ((norm (+ (* c c) (* d d))))
        (make-complex (/ (+ (* a c) (* b d)) norm) (/ (- (* b c) (* a d)) norm))))

    ;; a+bi with c+di. A real operand only scales, so that its zero never meets an infinity.
    (define (on-complex operation a b c d)
      (cond ((eq? operation add) (make-complex (+ a c) (+ b d)))
            ((eq? operation subtract) (make-complex (- a c) (- b d)))
            ((eq? operation multiply)
             (cond ((eq? b 0) (make-complex (* a c) (* a d)))
                   ((eq? d 0) (make-complex (* a c) (* b c)))
                   (else (make-complex (- (* a c) (* b d)) (+ (* a d) (* b c))))))
            ((and (eq? operation divide) (eq? d 0)) (make-complex (/ a c) (/ b c)))
            ((eq? operation divide)
             (if (and (moderate? a) (moderate? b) (moderate? c) (moderate? d))
                 (divide-complex a b c d)
                 (let ((scale (if (< (absolute c) (absolute d)) (absolute d) (absolute c))))
                   ;; Halved, so that only a part that is itself too large overflows.
                   (define (scaled x) (if (< scale 1) (/ x (* scale 2)) (/ (/ x scale) 2)))
                   (if (= scale +inf.0)
                       (make-complex (/ a scale) (/ b scale))
                       (divide-complex (scaled a) (scaled b) (scaled c) (scaled d))))))
            ((eq? operation (+ compare equal)) (and (= a c) (= b d)))
            ((eq? operation (+ compare (- 15 equal))) (not (and (= a c) (= b d))))
            (else (wrong-type (if (eq? b 0) (make-complex c d) (make-complex a b))))))))
