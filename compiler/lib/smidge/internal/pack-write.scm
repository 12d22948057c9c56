;;; From data to bytes.

(define (%pack datum)
  (let ((bytes (%make-bytevector (packed-size datum) 0)) (index -1))
    (write-datum datum
                 (lambda (byte) (set! index (+ index 1)) (%bytevector-set! bytes index byte))
                 depth-limit)
    bytes))

(define (packed-size datum)
  (let ((size 0))
    (write-datum datum (lambda (byte) (set! size (+ size 1))) depth-limit)
    size))

(define (cannot-pack datum) (error "cannot pack" datum))

(define (write-datum x put depth)
  (define (inner x) (write-datum x put (- depth 1)))
  (define (counted tag n) (put tag) (write-natural n put))
  (define (array tag size write-item)
    (counted tag size)
    (do ((i 0 (+ i 1))) ((= i size)) (write-item i)))
  (cond ((< depth 0) (cannot-pack x))
        ((exact-integer? x)
         (cond ((< x 0) (counted negative-tag (- -1 x)))
               ((< x natural-tag) (put x))
               (else (counted natural-tag x))))
        ((%char? x) (counted character-tag (%char->integer x)))
        ((pair? x)
         (counted list-tag (count-pairs x))
         (do ((x x (cdr x))) ((not (pair? x)) (inner x)) (inner (car x))))
        ((%vector? x) (array vector-tag (%vector-length x) (lambda (i) (inner (%vector-ref x i)))))
        ((%string? x)
         (array string-tag (%string-length x)
                (lambda (i) (write-natural (%char->integer (%string-ref x i)) put))))
        ((%bytevector? x)
         (array bytevector-tag (%bytevector-length x) (lambda (i) (put (%bytevector-ref x i)))))
        ((%symbol? x) (put symbol-tag) (inner (symbol->string x)))
        ((and (%float? x) (finite-float? x) (not (= x 0)))
         (put (if (< x 0) negative-float-tag float-tag))
         (write-float (absolute x) put inner))
        (else (write-other x put inner))))

(define (write-natural n put)
  (cond-expand (full-numbers (when (> (%shift n (- 0 bit-limit)) 0) (cannot-pack n))) (else))
  (let next ((n n))
    (if (< n 128) (put n) (begin (put (+ (%and n 127) 128)) (next (%shift n -7))))))

;; The slow walker is only caught up with in a circle.
(define (count-pairs items)
  (let next ((fast (cdr items)) (slow items) (count 1))
    (cond ((not (pair? fast)) count)
          ((eq? fast slow) (cannot-pack items))
          (else (next (cdr fast) (if (eq? (%and count 1) 0) (cdr slow) slow) (+ count 1))))))

;; Scaling by 128 is exact, so the digits do not depend on the float's width.
(define (write-float x put write-exponent)
  (let scale ((x x) (exponent 0))
    (cond ((>= x 128) (scale (/ x 128) (+ exponent 1)))
          ((< x 1) (scale (* x 128) (- exponent 1)))
          (else (write-exponent exponent)
                (let next ((x x))
                  (let ((digit (%truncate x)))
                    (if (= x digit)
                        (put digit)
                        (begin (put (+ digit 128)) (next (* (- x digit) 128))))))))))

(define (write-constant x put)
  (let search ((i 0))
    (cond ((%eqv? (%vector-ref constants i) x) (put (+ constant-tag i)))
          ((< i 7) (search (+ i 1)))
          ;; NaNs differ in their bits, and all are written as one.
          ((%float? x) (put (+ constant-tag i)))
          (else (cannot-pack x)))))

(define (write-other x put inner)
  (cond-expand
    (full-numbers
     (cond ((ratio? x) (put ratio-tag) (inner (ratio-top x)) (inner (ratio-bottom x)))
           ((nonreal? x) (put complex-tag) (inner (complex-real x)) (inner (complex-imaginary x)))
           (else (write-constant x put))))
    (else (write-constant x put))))
