;;; Without the tower, text that is too large for an integer reads as a float.
; boards: mega
(define (show . items) (write items) (newline))

(show (map string->number '("0.1" "-2.5e3" "1." "-.0" "1/4" "#e1.5" "#e2.0" "#i3")))
; expect: ((0.1 -2500.0 1.0 -0.0 0.25 #f 2 3.0))
(show (map string->number '("9223372036854775808" "-9223372036854775809" "1e99999999999" "0e99" "-inf.0" "+i")))
; expect: ((9.22337e18 -9.22337e18 +inf.0 0.0 -inf.0 #f))
(show (number->string 12.25) (expt 2 -2) (numerator 0.75) (max 1 0.5)) ; expect: ("12.25" 0.25 3.0 1.0)
