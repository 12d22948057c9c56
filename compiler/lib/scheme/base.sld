(define-library (scheme base)
  (import (smidge internal syntax) (smidge internal numbers) (smidge internal equivalence)
          (smidge internal lists) (smidge internal symbols) (smidge internal strings)
          (smidge internal vectors) (smidge internal bytevectors) (smidge internal utf8)
          (smidge internal control) (smidge internal dynamic) (smidge internal exceptions)
          (smidge internal ports) (smidge internal memory-ports) (smidge internal console)
          (smidge internal input) (smidge internal output))
  (export
   ... => _ and begin case cond cond-expand define define-record-type define-syntax define-values
   do else guard if include include-ci lambda let let* let*-values let-syntax let-values letrec
   letrec* letrec-syntax or parameterize quasiquote quote set! syntax-error syntax-rules unless
   unquote unquote-splicing when

   * + - / < <= = > >= abs ceiling complex? denominator even? exact exact-integer-sqrt
   exact-integer? exact? expt floor floor-quotient floor-remainder floor/ gcd inexact inexact?
   integer? lcm max min modulo negative? number->string number? numerator odd? positive? quotient
   rational? rationalize real? remainder round square string->number truncate truncate-quotient
   truncate-remainder truncate/ zero?

   boolean=? boolean? eq? equal? eqv? not

   append assoc assq assv caar cadr car cdar cddr cdr cons length list list-copy list-ref
   list-set! list-tail list? make-list member memq memv null? pair? reverse set-car! set-cdr!

   string->symbol symbol->string symbol=? symbol?

   char->integer char<=? char<? char=? char>=? char>? char? integer->char list->string
   make-string string string->list string-append string-copy string-copy! string-fill!
   string-for-each string-length string-map string-ref string-set! string<=? string<? string=?
   string>=? string>? string? substring

   list->vector make-vector string->vector vector vector->list vector->string vector-append
   vector-copy vector-copy! vector-fill! vector-for-each vector-length vector-map vector-ref
   vector-set! vector?

   bytevector bytevector-append bytevector-copy bytevector-copy! bytevector-length
   bytevector-u8-ref bytevector-u8-set! bytevector? make-bytevector string->utf8 utf8->string

   apply call-with-current-continuation call-with-values call/cc dynamic-wind for-each
   make-parameter map procedure? values

   error error-object-irritants error-object-message error-object? file-error? raise
   raise-continuable read-error? with-exception-handler

   binary-port? call-with-port char-ready? close-input-port close-output-port close-port
   current-error-port current-input-port current-output-port eof-object eof-object?
   flush-output-port get-output-bytevector get-output-string input-port-open? input-port? newline
   open-input-bytevector open-input-string open-output-bytevector open-output-string
   output-port-open? output-port? peek-char peek-u8 port? read-bytevector read-bytevector!
   read-char read-line read-string read-u8 textual-port? u8-ready? write-bytevector write-char
   write-string write-u8

   features)
  (begin
    (define (features) (%features))))
