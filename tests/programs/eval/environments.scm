; boards: desktop
; stress: no

(define (show x) (write x) (newline))
(define (bound? name environment) (guard (condition (#t #f)) (eval name environment) #t))

(show (bound? 'sin (environment '(scheme base))))                         ; expect: #f
(show (eval '(m:sqrt 16) (environment '(prefix (scheme inexact) m:))))    ; expect: 4
(show (eval '(head '(1)) (environment '(rename (only (scheme base) car quote) (car head))))) ; expect: 1
(show (bound? 'car (environment '(except (scheme base) car))))            ; expect: #f
(show (bound? 'car (null-environment 5)))                                 ; expect: #f
(show ((eval '(lambda (f) (let ((x 2)) (f x))) (null-environment 5)) -))  ; expect: -2
(show (eval '(exact->inexact 1/2) (scheme-report-environment 5)))         ; expect: 0.5
(show (eval '(list-sort < '(2 1)) (environment '(scheme base) '(srfi 132)))) ; expect: (1 2)

;; A definition stays in its environment.
(define mine (environment '(scheme base)))
(eval '(define (cons a b) 'mine) mine)
(show (eval '(list (cons 1 2) `(,1)) mine))                               ; expect: (mine (1))
(show (eval '(cons 1 2) (environment '(scheme base))))                    ; expect: (1 . 2)

;; The interaction environment and the program share their variables.
(define level 1)
(eval '(set! level (+ level 1)) (interaction-environment))
(show level)                                                              ; expect: 2
(eval '(define (later) (show level)) (interaction-environment))
(later)                                                                   ; expect: 2
(eval '(set! $led #t))
(show $led)                                                               ; expect: #t

(eval '(define-macro (backward . form) (reverse form)))
(show (eval '(backward 1 3 -)))                                           ; expect: 2
(eval '(define-syntax spin (syntax-rules () ((_) (spin)))))
(show (guard (condition (#t (error-object-message condition))) (eval '(spin))))
; expect: "a macro expands for ever"
