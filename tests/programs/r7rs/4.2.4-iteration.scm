(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (do ((n 0 (+ n 1)) (squares '() (cons (* n n) squares))) ((= n 4) squares)))
; expect: (9 4 1 0)
(show (let gather ((n 27) (steps 0))
        (cond ((= n 1) steps)
              ((even? n) (gather (quotient n 2) (+ steps 1)))
              (else (gather (+ (* 3 n) 1) (+ steps 1)))))) ; expect: 111
;; Each round binds its variables afresh.
(define thunks (do ((n 0 (+ n 1)) (made '() (cons (lambda () n) made))) ((= n 3) made)))
(show (map (lambda (thunk) (thunk)) thunks)) ; expect: (2 1 0)
(show (do ((fixed 7) (n 0 (+ n 1))) ((= n 2) fixed) (set! fixed (* fixed 2)))) ; expect: 28
