; boards: desktop uno
(define (by-apply n) (if (= n 0) "apply " (apply by-apply (list (- n 1)))))
(define (by-call/cc n) (if (= n 0) "call/cc " (call/cc (lambda (k) (by-call/cc (- n 1))))))
(define (by-values n) (if (= n 0) "values" (call-with-values (lambda () (- n 1)) by-values)))
(display (by-apply 3000))
(display (by-call/cc 3000))
(display (by-values 3000)) ; expect: apply call/cc values
