; A continuation that is entered again binds its variables afresh.
(define again #f)
(define (mark) (call/cc (lambda (k) (set! again k) 1)))
(define (thrice thunk)
  (let ((round 0))
    (display (thunk))
    (set! round (+ round 1))
    (if (< round 3) (again 5) (newline))))

(thrice (lambda () (let ((a (mark))) (let ((b 0)) (set! b (+ a b)) b)))) ; expect: 155
(thrice (lambda () (let ((b 0) (a (mark))) (set! b (+ b a)) b))) ; expect: 155
(thrice (lambda () ((lambda (b a) (set! b (+ b a)) b) 0 (mark)))) ; expect: 155
(thrice (lambda () (let once ((b 0) (a (mark))) (set! b (+ b a)) b))) ; expect: 155
(define (add b a) (set! b (+ b a)) b)
(thrice (lambda () (add 0 (mark)))) ; expect: 155
(thrice (lambda () (add 1 (mark)))) ; expect: 266

; Here the variable is made before the continuation is taken.
(thrice (lambda () (let* ((b 0) (a (mark))) (set! b (+ b a)) b))) ; expect: 1611
