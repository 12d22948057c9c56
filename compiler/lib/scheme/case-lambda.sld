(define-library (scheme case-lambda)
  (re-export (only (smidge internal syntax) case-lambda)))
