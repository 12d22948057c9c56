;;; Transformers that are procedures, run while the program is compiled.

(define (show x) (write x) (newline))

(define (squares count)
  (do ((i count (- i 1)) (all '() (cons (* i i) all))) ((= i 0) all)))
(define-macro (table count) `',(list->vector (squares count)))
(show (table 4))                                          ; expect: #(1 4 9 16)

(define-macro (either a b)
  (let ((value (gensym)))
    `(let ((,value ,a)) (if ,value ,value ,b))))
(show (let ((g1 5)) (either #f g1)))                      ; expect: 5

(define-macro (define-shout name)
  `(define ,(string->symbol (string-append (symbol->string name) "!"))
     ,(string-upcase (symbol->string name))))
(define-shout hey)
(show hey!)                                               ; expect: "HEY"

(define-macro (sine x) (exact (round (* 100 (sin x)))))
(show (sine 0.5))                                         ; expect: 48

(define-syntax swap!
  (er-macro-transformer
   (lambda (form rename compare)
     (let ((a (cadr form)) (b (caddr form)))
       `(,(rename 'let) ((,(rename 'tmp) ,a))
         (,(rename 'set!) ,a ,b)
         (,(rename 'set!) ,b ,(rename 'tmp)))))))
(show (let ((tmp 1) (let 2)) (swap! tmp let) (list tmp let))) ; expect: (2 1)

(define-syntax else?
  (er-macro-transformer (lambda (form rename compare) (compare (cadr form) (rename 'else)))))
(show (list (else? else) (else? 1) (let ((else 1)) (else? else)))) ; expect: (#t #f #f)

;; `it` is captured on purpose, and nothing else is.
(define-syntax if-it
  (sc-macro-transformer
   (lambda (form environment)
     `(let ((it ,(close-syntax (cadr form) environment)) (other 0))
        (if it ,(make-syntactic-closure environment '(it) (caddr form)) #f)))))
(show (let ((other 1) (if 2)) (if-it 39 (+ it other if)))) ; expect: 42

(define-syntax twice
  (rsc-macro-transformer
   (lambda (form environment) (list (close-syntax '* environment) 2 (cadr form)))))
(show (let ((* 4)) (twice *)))                            ; expect: 8

;; A name from another macro keeps its meaning on the way through.
(define-macro (same form) form)
(define-syntax add-hidden
  (syntax-rules ()
    ((_ x) (let ((hidden 1)) (same (+ hidden x))))))
(show (let ((hidden 10)) (add-hidden hidden)))            ; expect: 11

(define-macro serial (let ((last 0)) (lambda () (set! last (+ last 1)) last)))
(show (- (serial) (serial)))                              ; expect: -1
