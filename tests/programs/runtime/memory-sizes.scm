; boards: desktop uno
(define (check fact) (display (if fact "y" "n")))
(define kept (make-vector 100 0))
(define free (gc))
(define used (heapsize))
(check (>= used (* 2 (vector-length kept))))
(set! kept #f)
(check (> (gc) free))
(check (< (heapsize) used))
(define (depth-at n) (if (= n 0) (stacksize) (+ 0 (depth-at (- n 1)) 1)))
(check (> (- (depth-at 20) 20) (depth-at 0))) ; expect: yyyy
