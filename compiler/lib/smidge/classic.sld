;;; Names from MIT Scheme and its textbooks that programs take for granted.
(define-library (smidge classic)
  (import (scheme base) (scheme case-lambda) (scheme lazy) (only (srfi 1) take)
          (rename (only (smidge internal binary) fold-left) (fold-left fold-one)))
  (export 1+ 1- (rename 1- -1+) (rename take list-head) fold-left fluid-let
          call-with-output-string with-output-to-string
          cons-stream stream-car stream-cdr stream-pair? stream-null? the-empty-stream stream-ref)
  (begin
    (define (1+ z) (+ z 1))
    (define (1- z) (- z 1))

    (define fold-left
      (case-lambda
        ((combine first items) (fold-one combine first items))
        ((combine first . lists)
         (fold-one (lambda (result row) (apply combine result row)) first (apply map list lists)))))

    (define-syntax fluid-let
      (syntax-rules ()
        ((_ (binding ...) body more ...) (%fluid-let (binding ...) () (lambda () body more ...)))))

    ;; Gives each name a variable for the value that is not in force.
    (define-syntax %fluid-let
      (syntax-rules ()
        ((_ ((name value) binding ...) (done ...) thunk)
         (%fluid-let (binding ...) (done ... (name other value)) thunk))
        ((_ () ((name other value) ...) thunk)
         (let ((other value) ...)
           (define (swap!) (let ((held name)) (set! name other) (set! other held)) ... #f)
           (dynamic-wind swap! thunk swap!)))))

    (define (call-with-output-string procedure)
      (let ((port (open-output-string)))
        (procedure port)
        (get-output-string port)))

    (define (with-output-to-string thunk)
      (call-with-output-string (lambda (port) (parameterize ((current-output-port port)) (thunk)))))

    (define-syntax cons-stream (syntax-rules () ((_ first rest) (cons first (delay rest)))))
    (define the-empty-stream '())
    (define (stream-car stream) (car stream))
    (define (stream-cdr stream) (force (cdr stream)))
    (define (stream-pair? object) (and (pair? object) (promise? (cdr object))))
    (define (stream-null? stream) (null? stream))

    (define (stream-ref stream index)
      (if (= index 0) (car stream) (stream-ref (stream-cdr stream) (- index 1))))))
