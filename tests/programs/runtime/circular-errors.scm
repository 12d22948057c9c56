;; An error object prints its irritants, and multiple values their items, which may lead back to them.
; boards: desktop
(define (show object) (write object) (newline))
(define cell (list 0))
(define problem (guard (condition (else condition)) (error "stuck" cell 2)))
(show (list problem problem)) ; expect: (#<error "stuck" (0) 2> #<error "stuck" (0) 2>)
(set-car! cell problem)
(show problem) ; expect: #0=#<error "stuck" (#0#) 2>
(display cell) (newline) ; expect: #0=(#<error stuck #0# 2>)
(set-car! cell (values cell 1))
(show cell) ; expect: #0=(#<values #0# 1>)
(define irritants (error-object-irritants problem))
(set-car! irritants 1)
(set-cdr! (cdr irritants) irritants)
(show problem) ; expect: #<error "stuck" . #0=(1 2 . #0#)>
