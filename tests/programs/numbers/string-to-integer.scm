;;; The small parser of integers.
; boards: uno microbit
(define (show text) (display (or (string->integer text) "no")) (display " "))

(for-each show '("42" "-2147483648" "+7" "9223372036854775808" "" "-" "1.0" "1e2" "#x1" "4 " "+inf.0"))
(display "end") ; expect: 42 -2147483648 7 no no no no no no no no end
