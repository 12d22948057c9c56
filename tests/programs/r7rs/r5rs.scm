; boards: desktop
(import (scheme r5rs))
(define (show object) (write object) (newline))
(show (list (exact->inexact 1/2) (inexact->exact 4.0) (force (delay (cadddr '(1 2 3 4))))))
; expect: (0.5 4 4)
(show (eval '(* 6 7) (scheme-report-environment 5))) ; expect: 42
