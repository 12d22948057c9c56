;;; SRFI 26: a call with holes in it, as a procedure.
(define-library (srfi 26)
  (import (scheme base))
  (export cut cute)
  (begin
    (define-syntax cut (syntax-rules () ((_ slot more ...) (%cut late () () () slot more ...))))
    (define-syntax cute (syntax-rules () ((_ slot more ...) (%cut early () () () slot more ...))))

    ;; Gathers the bindings that `cute` makes at once, the parameters and the call.
    (define-syntax %cut
      (syntax-rules (<> <...> early)
        ((_ time bindings parameters (part ...))
         (let bindings (lambda parameters ((begin . part) ...))))
        ((_ time bindings (parameter ...) (part ...) <...>)
         (let bindings (lambda (parameter ... . rest) (apply (begin . part) ... rest))))
        ((_ time bindings (parameter ...) (part ...) <> slot ...)
         (%cut time bindings (parameter ... hole) (part ... (hole)) slot ...))
        ((_ early (binding ...) parameters (part ...) expression slot ...)
         (%cut early (binding ... (value expression)) parameters (part ... (value)) slot ...))
        ((_ time bindings parameters (part ...) expression slot ...)
         (%cut time bindings parameters (part ... (expression)) slot ...))))))
