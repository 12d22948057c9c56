;;; Arithmetic and comparison with any number of arguments.
(define (show . items) (write items) (newline))

(show (+) (+ 1) (+ 1 2) (+ 1 2 3) (+ 1 2 3 4) (+ 1 2 3 4 5)) ; expect: (0 1 3 6 10 15)
(show (*) (* 2) (* 2 3 4) (- 5) (- 9 2 3) (/ 24 2 3)) ; expect: (1 2 24 -5 4 4)
(show (apply + '(1 2 3 4 5 6)) (apply max '(3 9 2)) (min 4 2 8)) ; expect: (21 9 2)
(show (< 1 2 3) (< 1 3 2) (<= 1 1 2 2) (>= 3 2 2 3) (= 2 2 2)) ; expect: (#t #f #t #f #t)
(show (abs -7) (gcd) (gcd 32 -36) (lcm 32 -36) (lcm 0 5) (square -9)) ; expect: (7 0 4 288 0 81)
