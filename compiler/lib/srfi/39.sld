;;; SRFI 39, parameters, which R7RS took in.
(define-library (srfi 39)
  (re-export (only (scheme base) make-parameter parameterize)))
