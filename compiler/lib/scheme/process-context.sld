;;; The command line, the environment and exit. A device has no arguments and no variables.
(define-library (scheme process-context)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal dynamic)
          (smidge internal system))
  (export command-line exit emergency-exit get-environment-variable get-environment-variables)
  (begin
    ;; What (item 0), (item 1) and so on give, up to the first false.
    (define (collect item)
      (let loop ((index 0))
        (let ((next (item index)))
          (if next (cons next (loop (+ index 1))) '()))))

    (define (command-line) (cond-expand (system (collect %argument)) (else '(""))))

    (define (variable index)
      (let ((name (%variable-name index)))
        (and name (cons name (%variable-value index)))))

    (define (get-environment-variables) (cond-expand (system (collect variable)) (else '())))

    (define (get-environment-variable name)
      (let ((entry (assoc name (get-environment-variables) string=?)))
        (and entry (cdr entry))))

    (define emergency-exit
      (case-lambda
        (() (%exit 0))
        ((status) (%exit (cond ((%integer? status) (%and status 255)) (status 0) (else 1))))))

    (define exit
      (case-lambda
        (() (exit 0))
        ((status) (%unwind! '()) (emergency-exit status))))))
