; boards: desktop uno
(import (scheme base) (scheme write) (srfi 1) (srfi 132))
(define items (list-sort! < (list-tabulate 150 (lambda (n) (remainder (* n 37) 150)))))
(display (if (list-sorted? < items) (last items) 0)) ; expect: 149
