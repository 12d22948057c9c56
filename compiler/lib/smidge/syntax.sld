;;; Syntax beyond the report's.

(define-library (smidge syntax)
  (re-export (only (smidge internal syntax)
                   assert define-macro
                   er-macro-transformer sc-macro-transformer rsc-macro-transformer)))
