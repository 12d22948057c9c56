;;; What the built-in syntax calls at run time.
(define-library (smidge internal runtime)
  (import (smidge internal control) (smidge internal dynamic) (smidge internal exceptions)
          (smidge internal promises))
  (export %values->list %parameterize %guard %guard-all %delay %delay-force))
