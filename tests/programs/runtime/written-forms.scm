; boards: desktop
(define (show object) (write object) (newline))
(show (map string->symbol '("" "a b" "1+" "." "-5" "+i" "-inf.0" "a|b" "#x" "->" "..." "é")))
; expect: (|| |a b| |1+| |.| |-5| |+i| |-inf.0| |a\|b| |#x| -> ... é)
(show (map integer->char '(0 1 7 27 31 127 133 955)))
; expect: (#\null #\x1 #\alarm #\escape #\x1f #\delete #\x85 #\λ)
(show (string #\x0 #\tab #\x7f #\|)) ; expect: "\x0;\t\x7f;|"
(show (read (open-input-string "[a |b[| . [c]]"))) ; expect: (a |b[| c)
(define-record-type point (make-point x) point? (x point-x))
(show (list #u8(1 2) (make-point 1) car (eof-object) (delay 1)))
; expect: (#u8(1 2) #<point> #<procedure> #<eof> #<promise>)
