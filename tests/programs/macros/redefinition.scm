;;; A program may redefine any name, and the libraries keep their own.

(define (early) (square 3))
(define (square x) 'mine)
(display (early))                       ; expect: mine
(newline)

(define original-reverse reverse)
(define (reverse items) (cons 'reversed (original-reverse items)))
(display (reverse (map - '(1 2))))      ; expect: (reversed -2 -1)
(newline)

(define (head items) (car items))
(display (head '(1 2)))
(set! car cdr)
(display (head '(1 2)))
(display (cadr '(1 2)))                 ; expect: 1(2)2
(newline)

(define (when x) (* x 2))
(define x 1)
(define x (when x))
(display x)                             ; expect: 2
