;;; The factorial of 30 on a 16-bit word.
; boards: eight-kilobytes.toml
; flags: --numbers full
(define (factorial n) (if (= n 0) 1 (* n (factorial (- n 1)))))

(display (factorial 30)) ; expect: 265252859812191058636308480000000
