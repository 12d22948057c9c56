;;; The pattern language of syntax-rules.

(define-syntax show-quoted
  (syntax-rules ()
    ((_ (literal ...) pattern template input)
     (let-syntax ((rule (syntax-rules (literal ...) ((_ pattern) 'template) ((_ other) 'no))))
       (write (rule input))
       (newline)))))

(show-quoted () (a b ... c) (c b ... a) (1 2 3 4))                 ; expect: (4 2 3 1)
(show-quoted () (a b ... c) (c b ... a) (1))                       ; expect: no
(show-quoted () (a ... . b) (b a ...) (1 2 . 3))                   ; expect: (3 1 2)
(show-quoted () (a . b) b (1 2 3))                                 ; expect: (2 3)
(show-quoted () #(a b ...) #(b ... a) #(1 2 3))                    ; expect: #(2 3 1)
(show-quoted () ((a b ...) ...) (a ... b ... ...) ((1 2 3) (4 5))) ; expect: (1 4 2 3 5)
(show-quoted () ((a ...) (b ...)) ((a b ...) ...) ((1 2) (x y)))   ; expect: ((1 x y) (2 x y))
(show-quoted () (a b ...) ((a b) ...) (0 1 2))                     ; expect: ((0 1) (0 2))
(show-quoted (to) (a to b) (b a) (1 to 2))                         ; expect: (2 1)
(show-quoted (to) (a to b) (b a) (1 from 2))                       ; expect: no
(show-quoted () (_ _ a) a (1 2 3))                                 ; expect: 3
(show-quoted () ("s" 1 #\c a) a ("s" 1 #\c yes))                   ; expect: yes
(show-quoted () (1 a) a (1.0 yes))                                 ; expect: no
(show-quoted () (a) (a (... ...)) (1))                             ; expect: (1 ...)

(define-syntax dots
  (syntax-rules ::: ()
    ((_ a :::) '(a ::: ...))))
(write (dots 1 2))                                                 ; expect: (1 2 ...)
