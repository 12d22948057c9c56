;; A name can be declared ahead and defined again, a built-in one too.
(define (show n) (display n) (newline))
(define odd)
(define (even n) (if (zero? n) 1 (odd (- n 1))))
(define (odd n) (if (zero? n) 0 (even (- n 1))))
(show (even 7))                       ; expect: 0
(define level 1)
(show level)                          ; expect: 1
(define level (+ level 1))
(show level)                          ; expect: 2
(define (length x) 99)
(show (length '()))                   ; expect: 99
(show (free! (cons 1 2) 3))           ; expect: 3
