;;; Syntax beyond the report's, and the procedures that procedural macros use.

(define-library (smidge syntax)
  (re-export (only (smidge internal syntax)
                   assert define-macro
                   er-macro-transformer sc-macro-transformer rsc-macro-transformer)
             (except (smidge internal closures) %same-binding?)))
