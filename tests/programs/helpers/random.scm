;; Every board gives one sequence: 123456789 times the powers of 48271, modulo 2^31 - 1, less 1.
(display (random 2000000000)) (newline) ; expect: 115541393
(define (roll-from seed) (random-seed! seed) (random 1000000))
(display (list (= (roll-from 7) (roll-from 7)) (= (roll-from 7) (roll-from -7))))
(define counts (make-vector 4 0))
(do ((i 0 (+ i 1))) ((= i 400))
  (let ((n (- (random 5 9) 5))) (vector-set! counts n (+ (vector-ref counts n) 1))))
(display (every (lambda (count) (< 70 count 130)) (vector->list counts)))
(newline) ; expect: (#t #f)#t
(random 0) ; fault: out of range
