;;; All the syntax: the forms that the compiler knows, and the macros over them.

(define-library (smidge internal syntax)
  (re-export (smidge internal core))
  (export assert define-values delay delay-force guard let*-values let-values parameterize)
  (import (smidge primitives)
          (smidge internal runtime)
          (only (scheme base) call-with-values error))
  (include "derived.scm"))
