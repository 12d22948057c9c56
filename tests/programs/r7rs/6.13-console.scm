; input: naïve €
(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (read-char)) ; expect: n
(show (read-line)) ; expect: aïve €
