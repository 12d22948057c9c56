;;; Without the tower, overflow is a fault that names the flag.
; boards: desktop uno
; flags: --numbers small
(define (factorial n)
  (if (= n 0) 1 (* n (factorial (- n 1))))) ; fault: --numbers full

(display (factorial 30))
