;;; Floats on a device with small numbers: seven digits at most, or six with an exponent.
; boards: uno microbit
(define (show x) (display x) (newline))

(show 0.1) ; expect: 0.1
(show -2.05) ; expect: -2.05
(show 100.0) ; expect: 100.0
(show -0.0) ; expect: -0.0
(show (/ 1 3)) ; expect: 0.3333333
(show (/ 2 3)) ; expect: 0.6666667
(show 0.9) ; expect: 0.9
(show 0.001) ; expect: 0.001
(show 3.14159265) ; expect: 3.141593
(show 8388609.0) ; expect: 8388609.0
(show 1e10) ; expect: 1.0e10
(show 6.02214e23) ; expect: 6.02214e23
(show -1.5e-7) ; expect: -1.5e-7
(show -inf.0) ; expect: -inf.0
(show +nan.0) ; expect: +nan.0
(show 99.99999) ; expect: 99.99999
(show 999999.9) ; expect: 999999.9
(show 9.99999e20) ; expect: 9.99999e20
