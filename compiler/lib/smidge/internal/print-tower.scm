;;; Bignums, ratios and complex numbers as text.

;; There are no decimal points outside radix ten, so an inexact number is written as a fraction.
(define (other->string z radix)
  (let ((text (complex->string (complex-real z) (complex-imaginary z) radix)))
    (if (or (eq? radix 10) (exact? z)) text (string-append "#i" text))))

(define (complex->string real imaginary radix)
  (if (eq? imaginary 0)
      (real->string real radix)
      (string-append (if (eq? real 0) "" (real->string real radix))
                     (cond ((eq? imaginary 1) "+")
                           ((eq? imaginary -1) "-")
                           (else (with-sign (real->string imaginary radix))))
                     "i")))

(define (with-sign text)
  (let ((first (%string-ref text 0)))
    (if (or (eq? first #\+) (eq? first #\-)) text (string-append "+" text))))

(define (real->string x radix)
  (cond ((%integer? x) (integer->string x radix))
        ((bignum? x) (bignum->string x radix))
        ((ratio? x) (string-append (real->string (ratio-top x) radix)
                                   "/"
                                   (real->string (ratio-bottom x) radix)))
        ((or (eq? radix 10) (not (finite-float? x))) (float->string x))
        (else (real->string (float->exact x) radix))))
