;; SRFI 60.
(import (scheme base) (scheme write) (srfi 60))
(define (show . items) (write items) (newline))

(show (logand 12 10) (logior 12 10) (logxor 12 10) (lognot 5) (bitwise-merge 3 1 8) (logtest 4 3)
      (logcount 13) (logcount -2) (integer-length 255) (log2-binary-factors 40) (logbit? 2 4))
; expect: (8 14 6 -6 9 #f 3 1 8 3 #t)
(show (copy-bit 2 0 #t) (bit-field #b1101010 1 4) (copy-bit-field #b1101010 1 0 4) (ash 3 2)
      (rotate-bit-field #b0110 1 2 4) (reverse-bit-field #xa7 0 8))
; expect: (4 5 97 12 10 229)
(show (integer->list 6) (integer->list 1 3) (list->integer '(#t #f #f)) (booleans->integer #t #t))
; expect: ((#t #t #f) (#f #f #t) 4 3)
