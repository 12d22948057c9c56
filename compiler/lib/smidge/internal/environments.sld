;;; `eval` and the environments that it takes.

(define-library (smidge internal environments)
  (export eval environment interaction-environment null-environment scheme-report-environment
          %late-ref %late-ref-or %late-set!)
  (import (scheme base) (scheme case-lambda)
          (smidge internal evaluator) (smidge internal evaluator bindings)
          (smidge internal evaluator scopes))
  (begin
    (define eval
      (case-lambda
        ((form) (evaluate form (interaction-environment)))
        ((form environment) (evaluate form environment))))

    (define (environment . import-sets)
      (let ((scope (make-top-level '())))
        (import! scope import-sets)
        scope))

    (define (scheme-report-environment version)
      (unless (eqv? version 5) (error "only version 5 of the report has an environment" version))
      (environment '(scheme r5rs)))

    (define (null-environment version)
      (let ((report (scheme-report-environment version)))
        (make-top-level
         (list (lambda (name)
                 (let ((meaning (cdr (lookup name report))))
                   (if (keyword? meaning) meaning unbound)))))))

    (define interaction #f)

    ;; It has the running program's own variables too.
    (define (interaction-environment)
      (unless interaction
        (set! interaction (make-top-level (list program-meaning standard-meaning))))
      interaction)

    ;; How a program reaches a name that only `load` or `eval` can have defined.
    (define (%late-ref name) (eval name))

    (define (%late-ref-or name built-in)
      (if (eq? (cdr (lookup name (interaction-environment))) unbound) built-in (eval name)))

    (define (%late-set! name value) ((eval `(lambda (%value) (set! ,name %value))) value))))
