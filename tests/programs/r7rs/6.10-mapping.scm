(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (list (procedure? car) (procedure? 'car) (apply list 1 2 '(3 4)))) ; expect: (#t #f (1 2 3 4))
(show (map - '(10 20 30) '(1 2))) ; expect: (9 18)
(show (map list '(1 2) '(a b) '(x y z))) ; expect: ((1 a x) (2 b y))
(for-each (lambda (a b) (display (* a b))) '(1 2 3) '(4 5 6))
(newline) ; expect: 41018
