(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define x 10)
(show (let ((x 1) (y x)) (list x y))) ; expect: (1 10)
(show (let* ((x 1) (y x) (x (+ y 1))) (list x y))) ; expect: (2 1)
(show (letrec ((up? (lambda (n) (or (= n 0) (down? (- n 1)))))
               (down? (lambda (n) (and (> n 0) (up? (- n 1))))))
        (up? 101))) ; expect: #f
(show (letrec* ((a 2) (b (* a a)) (c (lambda () (+ a b)))) (c))) ; expect: 6
(show (let-values (((a b) (values 1 2)) ((x . rest) (values x 4 5))) (list a b x rest)))
; expect: (1 2 10 (4 5))
(show (let*-values (((a b) (values 1 2)) (all (values b a))) all)) ; expect: (2 1)
