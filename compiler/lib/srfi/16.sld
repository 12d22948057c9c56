;;; SRFI 16, procedures with several clauses, which R7RS took in.
(define-library (srfi 16)
  (re-export (scheme case-lambda)))
