(define-library (scheme eval)
  (re-export (only (smidge internal environments) environment eval)))
