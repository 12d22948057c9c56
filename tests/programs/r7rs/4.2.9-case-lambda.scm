(import (scheme base) (scheme write) (scheme case-lambda))
(define (show object) (display object) (newline))
(define area
  (case-lambda
    (() 0)
    ((side) (area side side))
    ((width height) (* width height))
    ((first . rest) rest)))
(show (list (area) (area 3) (area 3 4) (area 1 2 3))) ; expect: (0 9 12 (2 3))
(show (map (lambda (arguments) (apply area arguments)) '(() (5) (2 7) (1 2 3 4))))
; expect: (0 25 14 (2 3 4))
