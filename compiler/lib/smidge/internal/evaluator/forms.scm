;;; The forms that the compiler knows itself but `eval` has as macros. This file is quoted, not
;;; compiled. A name that starts with % is a step of the macro before it, or is in support.sld.

(define-syntax let
  (syntax-rules ()
    ((_ ((name value) ...) . body) ((lambda (name ...) . body) value ...))
    ((_ loop ((name value) ...) . body)
     (((lambda () (define (loop name ...) . body) loop)) value ...))))

(define-syntax let*
  (syntax-rules ()
    ((_ (first second . more) . body) (let (first) (let* (second . more) . body)))
    ((_ . rest) (let . rest))))

(define-syntax letrec*
  (syntax-rules ()
    ((_ (binding ...) . body) (let () (define . binding) ... (let () . body)))))

(define-syntax letrec
  (syntax-rules ()
    ((_ . rest) (letrec* . rest))))

(define-syntax letrec-syntax
  (syntax-rules ()
    ((_ (binding ...) . body) (let () (define-syntax . binding) ... (let () . body)))))

(define-syntax and
  (syntax-rules ()
    ((_) #t)
    ((_ last) last)
    ((_ first . rest) (if first (and . rest) #f))))

(define-syntax or
  (syntax-rules ()
    ((_) #f)
    ((_ last) last)
    ((_ first . rest) (let ((value first)) (if value value (or . rest))))))

(define-syntax when
  (syntax-rules ()
    ((_ test . body) (if test (begin . body)))))

(define-syntax unless
  (syntax-rules ()
    ((_ test . body) (if test (begin) (begin . body)))))

(define-syntax cond
  (syntax-rules (else =>)
    ((_) (begin))
    ((_ (else . body)) (begin . body))
    ((_ (test) . rest) (or test (cond . rest)))
    ((_ (test => receiver) . rest) (let ((value test)) (if value (receiver value) (cond . rest))))
    ((_ (test . body) . rest) (if test (begin . body) (cond . rest)))))

(define-syntax case
  (syntax-rules ()
    ((_ key (data . body) ...)
     (let ((value key)) (cond ((%case-test value data) (%case-result value . body)) ...)))))

(define-syntax %case-test
  (syntax-rules (else)
    ((_ value else) #t)
    ((_ value data) (memv value 'data))))

(define-syntax %case-result
  (syntax-rules (=>)
    ((_ value => receiver) (receiver value))
    ((_ value . body) (begin . body))))

;; With no step, (begin name) keeps the variable's value.
(define-syntax do
  (syntax-rules ()
    ((_ ((name first . step) ...) (test . results) command ...)
     (let again ((name first) ...)
       (if test (begin . results) (begin command ... (again (begin name . step) ...)))))))

(define-syntax quasiquote
  (syntax-rules ()
    ((_ template) (%quasi template))))

;; Each operand after the template stands for one more quasiquote around it.
(define-syntax %quasi
  (syntax-rules (quasiquote unquote unquote-splicing)
    ((_ ,value) value)
    ((_ (,@items . rest)) (append items (%quasi rest)))
    ((_ (unquote . inner) one . outer) (cons 'unquote (%quasi inner . outer)))
    ((_ (unquote-splicing . inner) one . outer) (cons 'unquote-splicing (%quasi inner . outer)))
    ((_ `inner . outer) (cons 'quasiquote (%quasi (inner) 1 . outer)))
    ((_ (first . rest) . outer) (cons (%quasi first . outer) (%quasi rest . outer)))
    ((_ #(item ...) . outer) (list->vector (%quasi (item ...) . outer)))
    ((_ datum . outer) 'datum)))

(define-syntax case-lambda
  (syntax-rules ()
    ((_ (formals . body) ...) (%by-arity (cons 'formals (lambda formals . body)) ...))))

(define-syntax define-record-type
  (syntax-rules ()
    ((_ name (constructor . given) predicate (field . procedures) ...)
     (begin
       (define type (%make-type 'name '(field ...)))
       (define name type)
       (define constructor (%constructor type 'given))
       (define predicate (%predicate type))
       (%define-field type field . procedures) ...))))

(define-syntax %define-field
  (syntax-rules ()
    ((_ type field accessor modifier ...)
     (begin
       (define accessor (%accessor type 'field))
       (define modifier (%modifier type 'field)) ...))))
