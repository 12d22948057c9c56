;;; Rounding floats, whose halves go to the even neighbour.
(define (show . items) (write items) (newline))

(define (round-all x) (map (lambda (f) (exact (f x))) (list floor ceiling truncate round)))
(show (round-all 2.5) (round-all 3.5) (round-all -2.5))
; expect: ((2 3 2 2) (3 4 3 4) (-3 -2 -2 -2))
(show (round-all -4.3) (round-all 0.49) (round-all 7) (round-all 8388609.0))
; expect: ((-5 -4 -4 -4) (0 1 0 0) (7 7 7 7) (8388609 8388609 8388609 8388609))
(show (integer? 3.0) (integer? 3.5) (integer? +inf.0) (integer? 1e30) (rational? +nan.0))
; expect: (#t #f #f #t #f)
