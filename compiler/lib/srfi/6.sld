;;; SRFI 6, string ports, which R7RS took in.
(define-library (srfi 6)
  (re-export (only (scheme base) open-input-string open-output-string get-output-string)))
