;;; The procedures and registers that `eval` knows. Each is linked into a program that uses `eval`,
;;; so a device gets a small choice.

(define-library (smidge internal evaluator offered)
  (re-export (smidge internal evaluator support))
  (cond-expand
    (system (re-export (smidge default)))
    (else
     (re-export
      (smidge internal board-entries)
      (only (scheme base)
            * + - / < <= = > >= abs even? exact exact? floor inexact integer? max min modulo
            number->string number? odd? quotient remainder round string->number zero?
            boolean? eq? equal? eqv? not procedure? symbol? symbol->string string->symbol
            append assoc assq assv caar cadr car cdar cddr cdr cons length list list-ref list-tail
            list? member memq memv null? pair? reverse set-car! set-cdr!
            char->integer char=? char? integer->char list->string make-string string->list
            string-append string-length string-ref string-set! string<? string=? string? substring
            list->vector make-vector vector vector->list vector-length vector-ref vector-set!
            vector?
            bytevector bytevector-length bytevector-u8-ref bytevector-u8-set! make-bytevector
            apply call/cc call-with-current-continuation call-with-values dynamic-wind for-each
            make-parameter map values
            error error-object? error-object-irritants error-object-message raise
            with-exception-handler eof-object? newline read-char write-char)
      (only (scheme eval) eval)
      (only (scheme lazy) force)
      (only (scheme read) read)
      (only (scheme repl) interaction-environment)
      (only (scheme write) display write)
      (only (smidge board)
            arithmetic-shift bitwise-and bitwise-ior bitwise-not bitwise-xor
            input input-pullup led-builtin output sleep-ms)
      (only (smidge extras) gc)))))
