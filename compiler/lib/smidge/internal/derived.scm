;;; The derived forms that are macros. A name that starts with % is a step of the macro before it.

(define-syntax let*-values
  (syntax-rules ()
    ((_ () body more ...)
     (let () body more ...))
    ((_ ((formals producer) binding ...) body more ...)
     (call-with-values (lambda () producer)
       (lambda formals (let*-values (binding ...) body more ...))))))

;; Every producer is closed over first, so that none sees the new names.
(define-syntax let-values
  (syntax-rules ()
    ((_ ((formals producer)) body more ...)
     (let*-values ((formals producer)) body more ...))
    ((_ ((formals producer) ...) body more ...)
     (%let-values ((formals producer) ...) () (let () body more ...)))))

(define-syntax %let-values
  (syntax-rules ()
    ((_ () (closed ...) body)
     (let*-values (closed ...) body))
    ((_ ((formals producer) binding ...) (closed ...) body)
     (let ((produce (lambda () producer)))
       (%let-values (binding ...) (closed ... (formals (produce))) body)))))

(define-syntax define-values
  (syntax-rules ()
    ((_ (name ...) producer)
     (%define-values (name ...) (name ...) producer))
    ((_ (name ... . rest) producer)
     (%define-values (name ... . rest) (name ... rest) producer))))

(define-syntax %define-values
  (syntax-rules ()
    ((_ formals (name ...) producer)
     (begin
       (define all (call-with-values (lambda () producer) (lambda formals `(,name ...))))
       (%define-each all name ...)))))

(define-syntax %define-each
  (syntax-rules ()
    ((_ remaining) (begin))
    ((_ remaining name more ...)
     (begin
       (define name (%car remaining))
       (%define-each (%cdr remaining) more ...)))))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) body more ...)
     (%parameterize `(,parameter ...) `(,value ...) (lambda () body more ...)))))

(define-syntax guard
  (syntax-rules (else)
    ((_ (condition clause ... (else result ...)) body more ...)
     (%guard-all (lambda () body more ...)
                 (lambda (condition) (cond clause ... (else result ...)))))
    ((_ (condition clause ...) body more ...)
     (%guard (lambda () body more ...)
             (lambda (condition reraise) (cond clause ... (else (reraise))))))))

(define-syntax delay
  (syntax-rules ()
    ((_ expression) (%delay (lambda () expression)))))

(define-syntax delay-force
  (syntax-rules ()
    ((_ expression) (%delay-force (lambda () expression)))))

(define-syntax assert
  (syntax-rules ()
    ((_ test) (or test (error "assertion failed:" 'test)))
    ((_ test message irritant ...) (or test (error message irritant ...)))))
