(import (scheme base) (scheme write) (only (srfi 1) iota fold filter any delete last))
(define (show object) (display object) (newline))
(show (fold + 0 (filter odd? (iota 100)))) ; expect: 2500
(show (any (lambda (n) (and (> n 2) (* n n))) '(1 2 3 4))) ; expect: 9
(show (last (iota 3 10 5))) ; expect: 20
