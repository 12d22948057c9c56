;;; SRFI 34, handling exceptions, which R7RS took in.
(define-library (srfi 34)
  (re-export (only (scheme base) with-exception-handler guard raise)))
