;;; Microscheme's numbers: unsigned, of 15 bits, wrapping.
(define-library (microscheme numbers)
  (import (smidge internal syntax) (smidge primitives))
  (export (rename %integer? number?) (rename %eqv? =) (rename %< <) (rename %<= <=) (rename %> >)
          (rename %>= >=) (rename %quotient div) (rename %remainder mod) (rename %and &)
          (rename %or |\||) (rename %xor ^) (rename %char->integer char->number)
          + - * << >> ~ zero? number->char)
  (begin
    (define (wrap n) (%and n 32767))

    (define (+ a b) (wrap (%add a b)))
    (define (- a b) (wrap (%subtract a b)))
    (define (* a b) (wrap (%multiply a b)))
    (define (<< n) (wrap (%shift n 1)))
    (define (>> n) (%shift n -1))
    (define (~ n) (wrap (%xor n -1)))
    (define (zero? object) (%eq? object 0))

    ;; A character is a byte.
    (define (number->char n) (%integer->char (%and n 255)))))
