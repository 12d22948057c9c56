(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define-syntax swap!
  (syntax-rules () ((_ a b) (let ((kept a)) (set! a b) (set! b kept)))))
(show (let ((kept 1) (other 2)) (swap! kept other) (list kept other))) ; expect: (2 1)
(define-syntax table
  (syntax-rules (is) ((_ (key is value ...) ...) '((key ...) (value ...) ...))))
(show (table (a is 1 2) (b is) (c is 3))) ; expect: ((a b c) (1 2) () (3))
(define-syntax ends (syntax-rules () ((_ #(first middle ... last)) '(first last))))
(show (ends #(1 2 3 4))) ; expect: (1 4)
(define-syntax listed (syntax-rules etc () ((_ item etc) '(item etc ...))))
(show (listed 1 2)) ; expect: (1 2 ...)
(define-syntax dots (syntax-rules () ((_ item) '(item (... ...)))))
(show (dots 1)) ; expect: (1 ...)
(show (let ((x 'outer)) (let-syntax ((get (syntax-rules () ((_) x)))) (let ((x 'inner)) (get)))))
; expect: outer
(show (letrec-syntax ((count (syntax-rules () ((_) 0) ((_ a b ...) (+ 1 (count b ...))))))
        (count x y z))) ; expect: 3
(show (let ((=> #f)) (cond (#t => 'plain)))) ; expect: plain
