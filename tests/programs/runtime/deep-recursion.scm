; boards: desktop
; stress: no
(define (count-up n) (if (= n 0) '() (cons n (count-up (- n 1)))))
(display (apply + (count-up 1000000))) ; expect: 500000500000
