;; Input with a port argument and without one share what has been looked ahead at.
; input: abc
(display (peek-char (current-input-port)))
(display (read-char))
(display (peek-char))
(display (read-line (current-input-port))) ; expect: aabbc
