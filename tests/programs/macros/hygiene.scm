;;; A macro's names neither capture the user's nor are captured by them.

(define (show x) (write x) (newline))

(define-syntax swap!
  (syntax-rules ()
    ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
(let ((tmp 1) (other 2))
  (swap! tmp other)
  (show (list tmp other)))                       ; expect: (2 1)

(define-syntax pair-of
  (syntax-rules ()
    ((_ x) (if x (list x x) 'none))))
(let ((list vector) (if 0))
  (show (pair-of 3)))                            ; expect: (3 3)

(show (let ((else #f)) (cond (else 1) (#t 2))))  ; expect: 2
(show (let ((=> 5)) (cond (#t => 'plain))))      ; expect: plain

;; Each use defines a counter of its own at the top level.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define (name) (set! count (+ count 1)) count) (define count 0)))))
(define count 100)
(define-counter a)
(define-counter b)
(a)
(show (list (a) (b) count))                      ; expect: (2 1 100)

(let ((x 'outer))
  (let-syntax ((get (syntax-rules () ((_) x))))
    (let ((x 'inner))
      (show (get)))))                            ; expect: outer

(letrec-syntax ((even (syntax-rules () ((_) #t) ((_ x . rest) (odd . rest))))
                (odd (syntax-rules () ((_) #f) ((_ x . rest) (even . rest)))))
  (show (even 1 2 3)))                           ; expect: #f

;; A use sees the definition before it.
(define-syntax version (syntax-rules () ((_) 1)))
(show (version))                                 ; expect: 1
(define-syntax version (syntax-rules () ((_) 2)))
(show (version))                                 ; expect: 2
(define version 3)
(show version)                                   ; expect: 3
