;;; Every form of the report, under eval.
; boards: microbit

(define (try form)
  (write (guard (condition ((error-object? condition) (list 'error (error-object-code condition))))
           (eval form (environment '(scheme base) '(scheme lazy) '(scheme case-lambda)))))
  (newline))

(try '(let loop ((i 0) (all '())) (if (< i 3) (loop (+ i 1) (cons i all)) all))) ; expect: (2 1 0)
(try '(let* ((a 1) (b (+ a 1)) (a (* b 2))) (list a b)))            ; expect: (4 2)
(try '(letrec ((e? (lambda (n) (or (= n 0) (o? (- n 1)))))
               (o? (lambda (n) (and (> n 0) (e? (- n 1))))))
        (e? 3001)))                                                 ; expect: #f
(try '(do ((v (make-vector 2)) (i 0 (+ i 1))) ((= i 2) v) (vector-set! v i i))) ; expect: #(0 1)
(try '(case 3 ((1 2) 'low) ((3) => -) (else 'high)))                ; expect: -3
(try '(cond ((assv 1 '((1 . 2))) => cdr) (else 0)))                 ; expect: 2
(try '(let ((x 1)) (when #t (set! x 2)) (unless #t (set! x 3)) x))  ; expect: 2
(try '(let ((x '(2 3))) `(1 ,@x #(,(car x)) . ,(cadr x))))          ; expect: (1 2 3 #(2) . 3)
(try '(equal? `(a `(b ,(c ,(+ 1 2)))) '(a `(b ,(c 3)))))            ; expect: #t
(try '((case-lambda ((a) 1) ((a . rest) rest)) 1 2))                ; expect: (2)
(try '(let-values (((a b) (values 1 2)) (c (values 3))) (list a b c))) ; expect: (1 2 (3))
(try '(let () (define-values (a . b) (values 1 2)) (list a b)))     ; expect: (1 (2))
(try '(let ((p (make-parameter 1))) (parameterize ((p 2)) (p))))    ; expect: 2
(try '(guard (e ((symbol? e) e)) (raise 'up)))                      ; expect: up
(try '(force (delay-force (delay 7))))                              ; expect: 7
(try '(+ 1 (call/cc (lambda (k) (k 2) 3))))                         ; expect: 3
(try '(cond-expand ((and smidge (not nothing)) 'yes) (else 'no)))   ; expect: yes
(try '(begin
        (define-record-type point (make-point y x) point? (x px set-px!) (y py))
        (define p (make-point 1 2))
        (set-px! p 5)
        (list (px p) (py p) (point? p) (point? 1))))                ; expect: (5 1 #t #f)

(try '(let ((tmp 1) (if 2))
        (define-syntax swap! (syntax-rules () ((_ a b) (let ((tmp a)) (set! a b) (set! b tmp)))))
        (swap! tmp if)
        (or #f (list tmp if))))                                     ; expect: (2 1)
(try '(let-syntax ((flat (syntax-rules () ((_ (a b ...) ... z) '(z a ... b ... ...)))))
        (flat (1 2 3) (4 5) 6)))                                    ; expect: (6 1 4 2 3 5)
(try '(let ((else #f)) (cond (else 1) (#t 2))))                     ; expect: 2

(try 'nowhere)                                                      ; expect: (error 19)
(try '((lambda (x) x)))                                             ; expect: (error 2)
(try '(car 1))                                                      ; expect: (error 4)
(try '(if))                                                         ; expect: (error 8)
(try '(let ((1 2)) 3))                                              ; expect: (error 8)
