; boards: desktop
; flags: --numbers full
(define limit (expt 10 30))
(define drawn (list-tabulate 20 (lambda (i) (random limit))))
(display (list (every (lambda (n) (< -1 n limit)) drawn) (any (lambda (n) (> n (/ limit 2))) drawn)
               (number->decimal-string -2/3 3)))
; expect: (#t #t -0.667)
