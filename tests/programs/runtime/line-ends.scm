(define port (open-input-string "a\r\nb\rc\n\nd"))
(do ((line (read-line port) (read-line port)))
    ((eof-object? line))
  (display line)
  (display "|"))
; expect: a|b|c||d|
