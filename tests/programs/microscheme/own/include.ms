;; A file is included once, and the user's own wins over Smidge's.
(define loads 0)
(include "libraries/long.ms")
(include "libraries/long.ms")
(display (long loads))                ; expect: 101
