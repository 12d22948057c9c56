;;; The core of `eval`: turns a form into code, which is a procedure of a frame.
;;;
;;; A frame is the list of the values of the variables in scope, innermost first, and its pairs are
;;; their locations. Code calls code in tail position wherever the form did.

(define-library (smidge internal evaluator)
  (export evaluate set-evaluator-poll!)
  (import (scheme base) (smidge primitives) (smidge internal evaluator bindings)
          (smidge internal evaluator rules) (smidge internal evaluator scopes))
  (include "evaluator/code.scm" "evaluator/analyse.scm"))
