(define-library (scheme repl)
  (re-export (only (smidge internal environments) interaction-environment)))
