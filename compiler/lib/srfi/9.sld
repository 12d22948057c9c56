;;; SRFI 9, record types, which R7RS took in.
(define-library (srfi 9)
  (re-export (only (scheme base) define-record-type)))
