; boards: desktop microbit
;; So does one that is made at run time.
(eval '(define (random n) 'four) (interaction-environment))
(display (list (random 6) (1+ 1)))
; expect: (four 2)
