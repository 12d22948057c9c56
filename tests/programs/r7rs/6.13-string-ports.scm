(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define in (open-input-string "ab\ncdef"))
(show (peek-char in)) ; expect: a
(show (read-line in)) ; expect: ab
(show (read-string 3 in)) ; expect: cde
(show (read-char in)) ; expect: f
(show (eof-object? (read-char in))) ; expect: #t
