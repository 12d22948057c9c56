;;; Exact fractions.
; boards: desktop microbit
; flags: --numbers full
(define (show . items) (write items) (newline))

(show (/ 6 4) (/ -6 4) (/ 6 -4) (/ 3) (+ 1/2 1/3) (- 1/2 1/2) (* 2/3 3/2) (/ 1/2 -1/3))
; expect: (3/2 -3/2 -3/2 1/3 5/6 0 1 -3/2)
(show (< 1/3 1/2 0.75 1) (= 1/2 0.5) (= 1/3 (inexact 1/3)) (max 1/2 1/3) (+ 1/2 0.25))
; expect: (#t #t #f 1/2 0.75)
(show (floor -7/2) (ceiling -7/2) (round 7/2) (round 5/2) (truncate -7/2))
; expect: (-4 -3 4 2 -3)
(show (numerator 6/4) (denominator 6/4) (denominator 0.125) (exact 0.375) (expt 2/3 -3))
; expect: (3 2 8.0 3/8 27/8)
(show (rationalize 3/10 1/10) (rationalize -3/10 1/10) (rationalize 1/4 1) (sqrt 9/4))
; expect: (1/3 -1/3 0 3/2)
(show (string->number "#e1.25") (string->number "-6/8") (number->string 5/3 2))
; expect: (5/4 -3/4 "101/11")
(show (do ((k 1 (+ k 1)) (total 0 (+ total (/ k)))) ((> k 50) total)))
; expect: (13943237577224054960759/3099044504245996706400)
