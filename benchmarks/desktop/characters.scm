;; Reads log.txt a character at a time; its commas.
(import (scheme base) (scheme file) (scheme write))
(define port (open-input-file "log.txt"))
(do ((char (read-char port) (read-char port))
     (commas 0 (if (char=? char #\,) (+ commas 1) commas)))
    ((eof-object? char) (display commas) (newline)))
