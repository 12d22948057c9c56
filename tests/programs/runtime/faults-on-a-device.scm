; boards: desktop uno
(define (code-of thunk) (guard (condition (else (error-object-code condition))) (thunk)))
(define items (list 0))
(display (code-of (lambda () (cadr items))))
(display (code-of (lambda () (quotient 1 (car items)))))
(display (code-of (lambda () (error "own")))) ; expect: 478
