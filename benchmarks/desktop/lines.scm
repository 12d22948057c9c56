;; Reads log.txt a line at a time; the characters in its lines.
(import (scheme base) (scheme file) (scheme write))
(define port (open-input-file "log.txt"))
(do ((line (read-line port) (read-line port))
     (total 0 (+ total (string-length line))))
    ((eof-object? line) (display total) (newline)))
