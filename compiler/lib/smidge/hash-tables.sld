(define-library (smidge hash-tables)
  (re-export (srfi 69)))
