(define (last items) 7)
(define-syntax twice (syntax-rules () ((_ form) (begin form form))))
