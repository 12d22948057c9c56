; A tail call keeps its arguments, whatever computing its operator does.
(define (show x) (display x) (newline))
(define (send object message) ((cdr (assq message object)) object message))
(define (size self message) (length self))
(define (twice self message) (* 2 (send self 'size)))
(define lamp (list (cons 'twice twice) (cons 'size size)))
(show (send lamp 'size)) ; expect: 2
(show (send lamp 'twice)) ; expect: 4

; The loop allocates, and `items` is not read after the arguments.
(define (count items n)
  ((do ((i 0 (+ i 1)) (all '() (cons size all))) ((= i 2) (car all))) items n))
(define (assigning a b) ((begin (set! a lamp) (if (pair? a) size twice)) a b))
(for-each (lambda (f) (show (f (list 1 2 3) 0))) (list count assigning))
; expect: 3
; expect: 3
