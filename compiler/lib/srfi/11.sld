;;; SRFI 11, binding several values, which R7RS took in.
(define-library (srfi 11)
  (re-export (only (scheme base) let-values let*-values)))
