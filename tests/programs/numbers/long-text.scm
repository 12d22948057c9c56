;;; Integers of 64 bits are read and written whole.
; boards: mega microbit
(define (show x) (display x) (newline))
(show (string->integer "-9223372036854775808")) ; expect: -9223372036854775808
(show (string->integer "9223372036854775807")) ; expect: 9223372036854775807
(show (or (string->integer "9223372036854775808") 0)) ; expect: 0
(show (string->integer "4294967296")) ; expect: 4294967296
