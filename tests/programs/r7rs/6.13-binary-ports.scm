(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define out (open-output-bytevector))
(write-u8 1 out)
(write-bytevector #u8(2 3 4 5 6) out 1)
(define in (open-input-bytevector (get-output-bytevector out)))
(show (list (binary-port? in) (peek-u8 in))) ; expect: (#t 1)
(show (read-u8 in)) ; expect: 1
(show (equal? (read-bytevector 2 in) #u8(3 4))) ; expect: #t
(define buffer (make-bytevector 4 0))
(show (read-bytevector! buffer in 1)) ; expect: 2
(show (equal? buffer #u8(0 5 6 0))) ; expect: #t
(show (eof-object? (read-bytevector 1 in))) ; expect: #t
