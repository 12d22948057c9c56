;;; A library that must go on after the program's last form sets this to a thunk. The compiler
;;; adds the call only to a program that mentions the variable.

(define-library (smidge internal finish)
  (export %after-program)
  (import (smidge internal core))
  (begin
    (define %after-program #f)))
