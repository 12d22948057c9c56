;;; The calls that the compiler has stand-ins for give what the procedures themselves do.
(define (show . items)
  (for-each (lambda (item) (display item) (display " ")) items)
  (display "|")
  (newline))

(define (roundings x)
  (show (exact (floor x)) (exact (ceiling x)) (exact (truncate x)) (inexact->exact (round x))))

(for-each roundings '(7 2.5 3.5 -2.5 -3.5 -0.25 0.49999997 -3.0 8388607.5 -2e9))
; expect: 7 7 7 7 |
; expect: 2 3 2 2 |
; expect: 3 4 3 4 |
; expect: -3 -2 -2 -2 |
; expect: -4 -3 -3 -4 |
; expect: -1 0 0 0 |
; expect: 0 1 0 0 |
; expect: -3 -3 -3 -3 |
; expect: 8388607 8388608 8388607 8388608 |
; expect: -2000000000 -2000000000 -2000000000 -2000000000 |

(define (totals items) (show (apply + items) (apply * items)))
(for-each totals '(() (5) (2 3 -4)))
; expect: 0 1 |
; expect: 5 5 |
; expect: 1 -24 |

(define (extremes a b)
  (show (- a b 1 2 3) (max 1 a 2 b 3) (bitwise-xor a b 1 2 4) (apply min (list 9 a b))))
(extremes 20 4) ; expect: 10 20 23 4 |
(extremes -1 8) ; expect: -15 8 -16 -1 |

(show (apply string-append (map symbol->string '(a bc)))) ; expect: abc |
(apply + (cons 1 (if (= $tick -1) '() 2))) ; fault: not a pair
