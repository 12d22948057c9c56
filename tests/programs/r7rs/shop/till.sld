(define-library (shop till)
  (import (scheme base))
  (export ring! total twice)
  (begin
    (define sum 0)
    (define (ring! price) (set! sum (+ sum price)))
    (define (total) sum)
    (define-syntax twice (syntax-rules () ((_ price) (begin (ring! price) (ring! price)))))))
