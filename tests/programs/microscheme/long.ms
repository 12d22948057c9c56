;; Longs have eight digits and wrap.
(include "libraries/long.ms")
(define (show n) (display (hi n)) (serial-write #\space) (display (lo n)) (newline))
(define (factorial n) (if (l= n l0) l1 (l* n (factorial (l- n l1)))))
(show (factorial (long 0 11)))        ; expect: 3991 6800
(show (l+ (long 99 9999) l1))         ; expect: 100 0
(show (l- l0 l1))                     ; expect: 9999 9999
(show (l* (long 9999 9999) (long 9999 9999)))   ; expect: 0 1
(show (l/ (long 99 4020) (long 0 7))) ; expect: 14 2002
(display (and (long? l1) (l< l0 l1) (l> (long 1 0) (long 0 9999)) (l<= l1 l1) (¬ (l>= l0 l1))))
; expect: #t
