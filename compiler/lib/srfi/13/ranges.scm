;;; The optional start and end that most of the procedures take.

;; Defines a procedure whose last two arguments, a range of `text`, are optional.
(define-syntax define-ranged
  (syntax-rules ()
    ((_ (name argument ...) (text start end) body ...)
     (define name (%with-range name (argument ...) (string-length text start end) body ...)))))

(define (part text range) (apply string-copy text range))

;; Defines a procedure of two strings that may be followed by a range of each. `offset` is where the
;; first range starts.
(define-syntax define-paired
  (syntax-rules ()
    ((_ (name a b argument ...) offset body)
     (begin
       (define (whole a b offset argument ...) body)
       (define name
         (case-lambda
           ((a b argument ...) (whole a b 0 argument ...))
           ((a b argument ... start) (whole (string-copy a start) b start argument ...))
           ((a b argument ... start end . range)
            (whole (string-copy a start end) (part b range) start argument ...))))))))

(define (substring-spec-ok? text start end)
  (and (string? text) (exact-integer? start) (exact-integer? end)
       (<= 0 start end (string-length text))))

(define (check-substring-spec caller text start end)
  (unless (substring-spec-ok? text start end) (error "not a range of the string" text start end)))

(define (string-parse-start+end caller text arguments)
  (let* ((start (if (pair? arguments) (car arguments) 0))
         (rest (if (pair? arguments) (cdr arguments) '()))
         (end (if (pair? rest) (car rest) (string-length text))))
    (check-substring-spec caller text start end)
    (values (if (pair? rest) (cdr rest) '()) start end)))

(define (string-parse-final-start+end caller text arguments)
  (let-values (((rest start end) (string-parse-start+end caller text arguments)))
    (if (null? rest) (values start end) (error "too many arguments" rest))))

(define-syntax let-string-start+end
  (syntax-rules ()
    ((_ (start end) caller text arguments body ...)
     (let-values (((start end) (string-parse-final-start+end caller text arguments))) body ...))
    ((_ (start end rest) caller text arguments body ...)
     (let-values (((rest start end) (string-parse-start+end caller text arguments))) body ...))))
