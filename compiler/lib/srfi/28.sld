;;; SRFI 28, basic format strings. Smidge's `format` takes its arguments, and more.
(define-library (srfi 28)
  (re-export (only (smidge internal format) format)))
