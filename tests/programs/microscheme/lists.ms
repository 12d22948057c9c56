;; fold passes the result first, and fold-right passes it last.
(include "libraries/list.ms")
(define (digit n) (serial-write (+ n 48)))
(define (say items) (for-each digit items) (newline))
(define (snoc items item) (cons item items))
(say (fold snoc '() (list 1 2 3)))             ; expect: 321
(say (fold-right cons (list 4) (list 1 2 3)))  ; expect: 1234
(say (foldr cons (foldl snoc '() (list 1 2)) (list 9)))   ; expect: 921
(say (append (map >> (list 4 6)) (map-2 + (list 1 2) (list 5 5 5))))   ; expect: 2367
(say (map cdr (zip (list 1 2) (list 3 4))))    ; expect: 34
(say (member 2 (list 1 2 3)))                  ; expect: 23
(say (list (length (list 0 0)) (apply + (list 3 4)) (arity snoc) ($ << 3 1)))   ; expect: 2728
(if (and (all number? (list 1)) (list? '()) (not (list? (cons 1 2)))) (for-both digit (cons 5 6)))
(newline)                                      ; expect: 56
