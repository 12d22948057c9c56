; boards: desktop uno
(define (count-down n) (if (= n 0) (delay "done") (delay-force (count-down (- n 1)))))
(display (force (count-down 3000))) ; expect: done
