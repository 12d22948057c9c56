(define-library (scheme load)
  (export load)
  (import (scheme base) (scheme case-lambda) (scheme eval) (scheme file) (scheme read)
          (scheme repl))
  (begin
    (define load
      (case-lambda
        ((path) (load path (interaction-environment)))
        ((path environment)
         (for-each (lambda (form) (eval form environment)) (call-with-input-file path read-all)))))

    (define (read-all port)
      (do ((form (read port) (read port))
           (forms '() (cons form forms)))
          ((eof-object? form) (reverse forms))))))
