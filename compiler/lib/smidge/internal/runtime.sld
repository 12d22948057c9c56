;;; What the built-in syntax calls at run time.
(define-library (smidge internal runtime)
  (import (smidge internal dynamic) (smidge internal exceptions) (smidge internal promises))
  (export %parameterize %guard %guard-all %delay %delay-force))
