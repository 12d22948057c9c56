(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (list (make-string 2 #\z) (string #\a #\b) (substring "stream" 1 4) (string-ref "añb" 1)))
; expect: (zz ab tre ñ)
(show (string-append "λ" "" "x → " "x")) ; expect: λx → x
(show (list (string->list "abcd" 2) (list->string '(#\o #\k)) (string-copy "abcd" 1)))
; expect: ((c d) ok bcd)
