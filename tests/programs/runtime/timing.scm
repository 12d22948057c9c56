;; The time goes to stderr.
; boards: desktop
(display (call-with-values (lambda () (time (values 6 7))) *)) ; expect: 42
