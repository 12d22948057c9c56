;;; Symbols. Those in the program's text are in the image; `string->symbol` finds them there, and
;;; keeps each new one for good.
(define-library (smidge internal symbols)
  (import (scheme base) (smidge primitives) (smidge internal equivalence) (smidge internal strings))
  (export (rename %symbol? symbol?) (rename %symbol-name symbol->string) symbol=? string->symbol)
  (begin
    (define symbol=? (%comparison (a b) (eq? a b)))

    ;; (candidates name) is a list that holds the symbol with that name, if there is one.
    (cond-expand
      (system
       (define bucket-count 4093)
       (define buckets #f)

       (define (bucket name) (%remainder (%string-hash name) bucket-count))

       (define (candidates name)
         (unless buckets
           (set! buckets (make-vector bucket-count '()))
           (for-each remember! (%symbols)))
         (vector-ref buckets (bucket name)))

       (define (remember! symbol)
         (let ((index (bucket (symbol->string symbol))))
           (vector-set! buckets index (cons symbol (vector-ref buckets index))))))
      (else
       (define known (%symbols))
       (define (candidates name) known)
       (define (remember! symbol) (set! known (cons symbol known)))))

    (define (string->symbol name)
      (let loop ((rest (candidates name)))
        (cond ((null? rest)
               (let ((symbol (%symbol (string-copy name))))
                 (remember! symbol)
                 symbol))
              ((string=? name (symbol->string (car rest))) (car rest))
              (else (loop (cdr rest))))))))
