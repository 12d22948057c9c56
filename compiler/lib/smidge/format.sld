;;; Text from a template, and numbers with a count of decimals.
(define-library (smidge format)
  (re-export (only (smidge internal format) format number->decimal-string)))
