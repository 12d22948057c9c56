; Complex arithmetic overflows only if its result does.
; boards: desktop
(define (show z) (display z) (newline))
(define (both x) (make-rectangular x x))
(show (/ (both 1e200) (both 2e200))) ; expect: 0.5+0.0i
(show (/ (both 1e-200) (both 2e-200))) ; expect: 0.5+0.0i
(show (/ (both 1.5e308) (both 1.5e308))) ; expect: 1.0+0.0i
(show (/ (both 5e-324) (both 5e-324))) ; expect: 1.0+0.0i
(show (/ 1.0 (both 1e300))) ; expect: 5.0e-301-5.0e-301i
(show (/ (both (expt 10 30)) (both (expt 10 31)))) ; expect: 1/10
(show (finite? (sqrt (both 1.5e308)))) ; expect: #t
