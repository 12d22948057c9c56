;;; Integers to and from text, in any radix.
(define (show . items) (write items) (newline))

(show (number->string 0) (number->string -2147483648) (number->string 255 16) (number->string -5 2))
; expect: ("0" "-2147483648" "ff" "-101")
(show (string->number "2147483647") (string->number "-2147483648") (string->number "Ff" 16))
; expect: (2147483647 -2147483648 255)
(show (string->number "#b101") (string->number "#e#x10") (string->number "+7") (string->number "8/2"))
; expect: (5 16 7 4)
(show (map string->number '("" "-" "." "1 " "12a" "#" "#x" "#x#x1" "1/" "/2" "1e" "e1" "--1" "1/0")))
; expect: ((#f #f #f #f #f #f #f #f #f #f #f #f #f #f))
