;;; Integer division and powers, at the edges of 32 bits too.
(define (show . items) (write items) (newline))

(show (quotient -7 2) (remainder -7 2) (modulo -7 2) (floor-quotient -7 2)) ; expect: (-3 -1 1 -4)
(show (quotient 7 -2) (remainder 7 -2) (modulo 7 -2) (floor-quotient 7 -2) (floor-quotient -8 2))
; expect: (-3 1 -1 -4 -4)
(show (expt 2 30) (expt -2 31) (expt 3 19) (expt 0 0) (expt 46340 2))
; expect: (1073741824 -2147483648 1162261467 1 2147395600)
(show (call-with-values (lambda () (exact-integer-sqrt 2147483647)) list))
; expect: ((46340 88047))
(show (odd? -3) (even? -3) (even? 100000) (zero? 0) (positive? -1) (negative? -1))
; expect: (#t #f #t #t #f #t)
