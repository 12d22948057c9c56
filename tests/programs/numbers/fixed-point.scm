;;; Fixed point, within 32 bits.
; boards: desktop mega
(import (scheme base) (scheme write) (smidge fixed))
(define (show . items) (write items) (newline))

(define (fixed x) (number->fixed x))
(define (text . numbers) (apply show (map fixed->string numbers)))

(text (fixed* (fixed 1.5) (fixed -2.25)) (fixed* (fixed -1.125) (fixed 20000)) (fixed* 65535 65535))
; expect: ("-3.3750" "-22500.0000" "1.0000")
(text (fixed/ (fixed 1) (fixed 3)) (fixed/ (fixed -20000) (fixed 32000)) (fixed+ fixed-pi fixed-one))
; expect: ("0.3333" "-0.6250" "4.1416")
(text (fixed-sqrt (fixed 2)) (fixed-sqrt (fixed 32761)) (fixed-sqrt 1) (fixed-sqrt 0))
; expect: ("1.4142" "181.0000" "0.0039" "0.0000")
(text (fixed-sin (fixed 1)) (fixed-sin (fixed -2)) (fixed-cos 0) (fixed-cos fixed-pi))
; expect: ("0.8415" "-0.9093" "1.0000" "-1.0000")
(show (fixed-round (fixed 2.5)) (fixed-floor (fixed -2.5)) (fixed->inexact 16384)) ; expect: (3 -3 0.25)
(show (fixed->string (fixed 9.96) 1) (fixed->string -1 2) (fixed->string (fixed 2.5) 0))
; expect: ("10.0" "0.00" "3")
