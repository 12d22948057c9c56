(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define caught (guard (condition (else condition)) (error "too hot:" 90 'degrees)))
(show (list (error-object? caught) (error-object? 'other) (read-error? caught)))
; expect: (#t #f #f)
(show (error-object-message caught)) ; expect: too hot:
(show (error-object-irritants caught)) ; expect: (90 degrees)
(show (guard (condition (else (error-object? condition))) (vector-ref (vector 1) (length '(1)))))
; expect: #t
