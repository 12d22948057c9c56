;; This makes many times an Uno's memory in garbage, with no free!.
(define total 0)
(for 1 1000 (lambda (n) (set! total (fold + total (map (lambda (x) (+ x n)) (list 1 2 3))))))
(display total)                       ; expect: 172
