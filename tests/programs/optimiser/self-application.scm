; The optimiser stops unfolding a procedure that reaches itself through its arguments.
(define (show x) (display x) (newline))
(define (fix step)
  ((lambda (self) (self self)) (lambda (self) (step (lambda (n) ((self self) n))))))
(show ((fix (lambda (again) (lambda (n) (if (= n 0) 0 (+ n (again (- n 1))))))) 10)) ; expect: 55

(define (ping other own n) (if (= n 0) 1 (+ (other own other (- n 1)) (other own other (- n 1)))))
(show (ping ping ping (length (list show show show)))) ; expect: 8
(define (swap a b n) (if (= n 0) 0 (+ 1 (a b b (- n 1)))))
(show (swap swap swap (length (list show show)))) ; expect: 2

(define (twice f) (lambda (x) (f (f x))))
(show ((((twice twice) twice) (lambda (n) (+ n 1))) 0)) ; expect: 16
(when (< $tick 0)
  ((lambda (x) (x x)) (lambda (x) (x x)))
  ((((((twice twice) twice) twice) twice) show) 0))
