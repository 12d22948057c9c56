;;; What the numeric libraries are written with: the VM's two-argument arithmetic under its usual
;;; names, which costs the compiler no inlining, and the facts that depend on the program's width.
(define-library (smidge internal binary)
  (import (smidge internal syntax) (smidge primitives))
  (re-export (smidge internal syntax) (smidge primitives))
  (export (rename %add +) (rename %subtract -) (rename %multiply *) (rename %divide /)
          (rename %quotient quotient) (rename %remainder remainder) (rename %modulo modulo)
          (rename %< <) (rename %= =) (rename %<= <=) (rename %> >) (rename %>= >=)
          (rename %eq? eq?) (rename %cons cons) (rename %car car) (rename %cdr cdr)
          (rename %pair? pair?)
          not negate absolute finite-float? euclid fold-left chain? variadic
          largest-integer float-bits least-float-exponent whole-floats unit-floats
          not-a-number out-of-range division-by-zero not-an-integer wrong-type)
  (begin
    (cond-expand
      (int64 (define largest-integer 9223372036854775807))
      (else (define largest-integer 2147483647)))

    (cond-expand
      (wide
       (define float-bits 53)
       (define least-float-exponent -1074)
       ;; From here on, floats are one apart.
       (define unit-floats 4503599627370496.0)
       ;; 2^60: larger floats are multiples of 128, and smaller ones truncate without overflow.
       (define whole-floats 1152921504606846976.0))
      (else
       (define float-bits 24)
       (define least-float-exponent -149)
       (define unit-floats 8388608.0)
       (define whole-floats 1073741824.0)))

    (define (not x) (if x #f #t))

    ;; A product, because 0 - 0.0 is not -0.0.
    (define (negate x) (%multiply x -1))

    ;; Both zeros take the subtraction, which gives 0.0.
    (define (absolute x) (if (%> x 0) x (%subtract 0 x)))

    (define (finite-float? x) (%= (%subtract x x) 0))

    ;; The greatest common divisor.
    (define (euclid a b)
      (if (%= b 0) (absolute a) (euclid b (%remainder a b))))

    (define (fold-left combine result items)
      (if (%eq? items '()) result (fold-left combine (combine result (%car items)) (%cdr items))))

    ;; Whether each item is related to the next.
    (define (chain? related? first rest)
      (or (not (%pair? rest))
          (and (related? first (%car rest)) (chain? related? (%car rest) (%cdr rest)))))

    ;; Combines any number of arguments from the left, without a list if they are few. The clauses
    ;; are for fewer than two.
    (define-syntax variadic
      (syntax-rules ()
        ((_ combine clause ...)
         (case-lambda
           ((a b) (combine a b))
           clause ...
           ((a b c) (combine (combine a b) c))
           ((a b c d) (combine (combine (combine a b) c) d))
           ((a . rest) (fold-left combine a rest))))))

    (define (not-a-number value) (%fail 'not-a-number value))
    (define (out-of-range value) (%fail 'bounds value))
    (define (division-by-zero value) (%fail 'division-by-zero value))
    (define (not-an-integer value) (%fail 'not-an-integer value))
    (define (wrong-type value) (%fail 'wrong-type value))))
