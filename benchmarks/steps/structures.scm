;; Makes, fills and compares large vectors, strings and bytevectors, and spreads a long list.
(define (report value) (display (if value "same" "different")) (newline))
(let ((one (make-vector 200 0)) (other (make-vector 200 7)))
  (vector-fill! one 7)
  (report (equal? one other)))
(report (equal? (make-string 200 #\a) (make-string 200 #\a)))
(report (equal? (make-bytevector 500 1) (make-bytevector 500 2)))
(display (apply + (make-list 100 3)))
(newline)
