;; Arguments come before any output, and a computed first argument may be the template.
(format #t "a~a" (begin (display "b") "c"))
(define (fill first) (format first "~a" 1))
(display (list (fill #f) (fill "~a~a")))
; expect: bac(1 ~a1)
