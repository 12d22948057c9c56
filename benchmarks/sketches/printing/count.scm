(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))
(display "go\n")
(display (fib 10))
(newline)
