;;; With the tower, a device's floats print as the shortest text that reads back equal.
; boards: microbit
; flags: --numbers full
(define (show . items) (write items) (newline))

(show 0.1 (/ 1.0 3) 3.14159265 16777216.0 0.0) ; expect: (0.1 0.33333334 3.1415927 16777216.0 0.0)
(show 3.4028235e38 1e-45 (inexact 1/3)) ; expect: (3.4028235e+38 1.0e-45 0.33333334)
(show (exact 0.1) (exact 1e10) (string->number "1.17549435e-38"))
; expect: (13421773/134217728 10000000000 1.1754944e-38)
