;; Entering a guard does not copy the stack.
; boards: desktop
; stress: no
; flags: --arena-limit 16M
(define (depth n)
  (if (= n 0) (raise 'bottom) (+ 1 (guard (condition (else 0)) (depth (- n 1))))))
(display (depth 10000)) ; expect: 10000
