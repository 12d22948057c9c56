;;; Syntactic closures and fresh names, for procedural macros.
;;;
;;; An environment is #t for that of the macro's definition and #f for that of its use. The compiler
;;; reads closures and knows a fresh name by its prefix: see scheme/macros/decode.rs.

(define-library (smidge internal closures)
  (export make-syntactic-closure close-syntax syntactic-closure? strip-syntactic-closures
          identifier? identifier=? identifier->symbol gensym %same-binding?)
  (import (scheme base) (scheme case-lambda) (smidge internal compiler-link))
  (begin
    (define-record-type (syntactic-closure 25)
      (make-syntactic-closure environment free-names form)
      syntactic-closure?
      (environment closure-environment)
      (free-names closure-free-names)
      (form closure-form))

    (define (close-syntax form environment) (make-syntactic-closure environment '() form))

    (define (identifier? form)
      (if (syntactic-closure? form) (identifier? (closure-form form)) (symbol? form)))

    (define (%same-binding? a b)
      (if (and (identifier? a) (identifier? b)) (%ask-compiler (list a b)) (eqv? a b)))

    (define (identifier=? a-environment a b-environment b)
      (%same-binding? (close-syntax a a-environment) (close-syntax b b-environment)))

    ;; A name that another macro introduced arrives as an uninterned symbol.
    (define (strip-syntactic-closures form)
      (cond ((syntactic-closure? form) (strip-syntactic-closures (closure-form form)))
            ((symbol? form) (string->symbol (symbol->string form)))
            ((pair? form)
             (cons (strip-syntactic-closures (car form)) (strip-syntactic-closures (cdr form))))
            ((vector? form) (vector-map strip-syntactic-closures form))
            (else form)))

    (define identifier->symbol strip-syntactic-closures)

    (define fresh-names 0)

    (define gensym
      (case-lambda
        (() (gensym "g"))
        ((stem)
         (set! fresh-names (+ fresh-names 1))
         (string->symbol (string-append "gensym "
                                        (if (symbol? stem) (symbol->string stem) stem)
                                        (number->string fresh-names))))))))
