(define-library (scheme lazy)
  (re-export (only (smidge internal syntax) delay delay-force)
             (only (smidge internal promises) force make-promise promise?)))
