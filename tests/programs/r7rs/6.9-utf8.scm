(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define bytes (string->utf8 "aé€😀"))
(show (bytevector-length bytes)) ; expect: 10
(show (bytevector-u8-ref bytes 6)) ; expect: 240
(show (utf8->string bytes)) ; expect: aé€😀
(show (utf8->string bytes 1 6)) ; expect: é€
