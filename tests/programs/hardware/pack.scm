;;; The same bytes on every board.
; boards: desktop mega microbit
(define (show . items) (write items) (newline))

(define datum '(5 -300 2147483647 #\λ "hé" name #u8(1 255) #(#t ()) -1.5 . +inf.0))

(show (pack datum))
; expect: (#u8(131 9 5 129 171 2 128 255 255 255 255 7 130 187 7 133 2 104 233 1 135 133 4 110 97 109 101 134 2 1 255 132 2 145 146 137 0 129 64 149))
(show (equal? (unpack (pack datum)) datum)) ; expect: (#t)
(show (unpack #u8(136 129 0 140 230 179 153 204 230 179 26))) ; expect: (0.1)
