;;; The tower's errors can be caught, and say which operand was wrong.
; boards: desktop
(define big (expt 10 30))

(define (blame operation . operands)
  (write (guard (error (#t (error-object-irritants error))) (apply operation operands)))
  (newline))

(blame + big 'a) ; expect: (a)
(blame < "1" 1/2) ; expect: ("1")
(blame < 1 +i) ; expect: (+i)
(blame quotient 1/2 3) ; expect: (1/2)
(blame remainder big 2.5) ; expect: (2.5)
(blame bitwise-and big 1.0) ; expect: (1.0)
(blame / 1/2 0) ; expect: (1/2)
(blame modulo big 0) ; expect: (1000000000000000000000000000000)
(blame exact +inf.0) ; expect: (+inf.0)
(blame exact-integer-sqrt -4) ; expect: (-4)
(blame number->string 5 1) ; expect: (1)
(blame sqrt 'x) ; expect: (x)
