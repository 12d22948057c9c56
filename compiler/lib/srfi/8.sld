;;; SRFI 8: binding several values.
(define-library (srfi 8)
  (import (scheme base))
  (export receive)
  (begin
    (define-syntax receive
      (syntax-rules ()
        ((_ formals producer body more ...) (let-values ((formals producer)) body more ...))))))
