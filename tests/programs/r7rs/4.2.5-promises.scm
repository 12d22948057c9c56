(import (scheme base) (scheme write) (scheme lazy))
(define (show object) (display object) (newline))
(define runs 0)
(define once (delay (begin (set! runs (+ runs 1)) runs)))
(show (+ (force once) (force once))) ; expect: 2
(define (from n) (delay (cons n (from (+ n 1)))))
(define (stream-ref stream n)
  (if (= n 0) (car (force stream)) (stream-ref (cdr (force stream)) (- n 1))))
(show (stream-ref (from 5) 20)) ; expect: 25
(show (list (promise? once) (promise? 1) (force (make-promise 8)))) ; expect: (#t #f 8)
(show (promise? (force (delay (delay 1))))) ; expect: #t
;; A promise that forces itself keeps the value that was ready first.
(define first? #t)
(define own (delay (if first? (begin (set! first? #f) (force own) 'outer) 'inner)))
(show (force own)) ; expect: inner
