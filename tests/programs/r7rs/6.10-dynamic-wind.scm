(import (scheme base) (scheme write))
(define (within name thunk)
  (dynamic-wind (lambda () (display "<") (display name))
                thunk
                (lambda () (display name) (display ">"))))
(define (jump-between)
  (let ((inside #f) (visits 0))
    (within 1 (lambda ()
                (within 2 (lambda () (within 3 (lambda () (call/cc (lambda (k) (set! inside k)))))))
                (set! visits (+ visits 1))
                (when (= visits 1) (within 4 (lambda () (inside #f))))))))
(jump-between)
(newline) ; expect: <1<2<33>2><44><2<33>2>1>
(display (call/cc (lambda (leave) (within 5 (lambda () (leave 6))))))
(newline) ; expect: <55>6
