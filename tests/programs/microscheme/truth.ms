;; = compares anything, and an if with nothing to give gives false.
(define (show x) (display (if x 1 0)))
(define pair (cons 1 2))
(define box (vector 20000))
(show (= #\a #\a)) (show (= pair pair)) (show (= '() '())) (show (= #t #t))
(show (= (vector-ref box 0) (+ 19999 1))) (show (eq? (vector-ref box 0) 20000))
(newline)                             ; expect: 111111
(show (= pair (cons 1 2))) (show (= 97 #\a)) (show (zero? #f)) (show (if (null? pair) 1))
(show (¬ #t)) (show (not 0))
(newline)                             ; expect: 000000
(show (< 1 (- 0 1))) (show (<= 2 2)) (show (> 2 1)) (show (>= 1 2)) (show ((λ (x) x) #t))
(newline)                             ; expect: 11101
(show (equal? (list 1 "ab") (list 1 "ab"))) (show (equal? "ab" "abc"))
(newline)                             ; expect: 10
