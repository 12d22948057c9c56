(define-library (scheme r5rs)
  (re-export
   (only (scheme base)
         ... => _ and begin case cond define define-syntax do else if lambda let let* let-syntax
         letrec letrec-syntax or quasiquote quote set! syntax-rules unquote unquote-splicing

         * + - / < <= = > >= abs ceiling complex? denominator even? exact? expt floor gcd inexact?
         integer? lcm max min modulo negative? number->string number? numerator odd? positive?
         quotient rational? rationalize real? remainder round string->number truncate zero?

         boolean? eq? equal? eqv? not append assoc assq assv caar cadr car cdar cddr cdr cons
         length list list-ref list-tail list? member memq memv null? pair? reverse set-car! set-cdr!
         string->symbol symbol->string symbol?

         char->integer char<=? char<? char=? char>=? char>? char? integer->char list->string
         make-string string string->list string-append string-copy string-fill! string-length
         string-ref string-set! string<=? string<? string=? string>=? string>? string? substring
         list->vector make-vector vector vector->list vector-fill! vector-length vector-ref
         vector-set! vector?

         apply call-with-current-continuation call-with-values dynamic-wind for-each map procedure?
         values char-ready? close-input-port close-output-port current-input-port
         current-output-port eof-object? input-port? newline output-port? peek-char read-char
         write-char)
   (except (scheme char)
           char-foldcase digit-value string-downcase string-foldcase string-upcase)
   (scheme complex)
   (scheme cxr)
   (only (scheme eval) eval)
   (only (scheme file)
         call-with-input-file call-with-output-file open-input-file open-output-file
         with-input-from-file with-output-to-file)
   (except (scheme inexact) finite? infinite? nan?)
   (only (scheme lazy) delay force)
   (scheme load)
   (scheme read)
   (scheme repl)
   (only (scheme write) display write)
   (only (smidge internal environments) null-environment scheme-report-environment)
   (only (smidge internal numbers) exact->inexact inexact->exact)))
