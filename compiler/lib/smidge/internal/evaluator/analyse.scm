;;; Expands forms, resolves their names and picks their code.

;; How many macro uses one form may take, so that a macro that expands for ever is an error.
(define expansion-limit (cond-expand (system 100000) (else 10000)))
(define expansions 0)

(define (evaluate form scope)
  (set! expansions 0)
  ((sequence-code (analyse-scanned (scan (list form) scope '()))) '()))

(define (keyword-of form scope)
  (and (identifier? form)
       (let ((meaning (cdr (lookup form scope))))
         (and (keyword? meaning) meaning))))

;; Expands `form` until it is no macro use, and calls (proceed form special-form-name-or-false).
(define (expand form scope proceed)
  (let* ((keyword (and (pair? form) (keyword-of (car form) scope)))
         (action (and keyword (keyword-action keyword))))
    (cond ((or (not action) (symbol? action))
           (when (and (pair? form) (not (list? form))) (malformed form))
           (proceed form action))
          ((= expansions expansion-limit) (error "a macro expands for ever" (strip (car form))))
          (else
           (set! expansions (+ expansions 1))
           (expand (if (procedure? action)
                       (apply action (cdr form))
                       (apply-rules action (or (keyword-home keyword) standard-scope) form scope))
                   scope
                   proceed)))))

;; The operands of a special form, which number from `least` to `most`, if that is not false.
(define (operands form least most)
  (let ((count (length (cdr form))))
    (if (or (< count least) (and most (> count most))) (malformed form) (cdr form))))

(define (analyse-each forms scope)
  (map (lambda (form) (analyse form scope)) forms))

(define (variable-binding name scope)
  (if (and (identifier? name) (not (keyword-of name scope))) (lookup name scope) (malformed name)))

(define (analyse form scope)
  (expand form scope
    (lambda (form special)
      (case special
        ((#f)
         (cond ((identifier? form) (reference-code (variable-binding form scope) scope))
               ((pair? form) (call-code (analyse (car form) scope) (analyse-each (cdr form) scope)))
               ((null? form) (malformed form))
               (else (constant-code (strip form)))))
        ((quote) (constant-code (strip (car (operands form 1 1)))))
        ((if)
         (let ((parts (analyse-each (operands form 2 3) scope)))
           (branch-code (car parts) (cadr parts) (sequence-code (cddr parts)))))
        ((lambda) (analyse-lambda (operands form 2 #f) scope))
        ((set!)
         (let ((binding (variable-binding (car (operands form 2 2)) scope)))
           (assignment-code binding scope (analyse (car (cddr form)) scope) #f)))
        ((begin) (sequence-code (analyse-each (cdr form) scope)))
        ((let-syntax)
         (let ((inner (make-scope scope)))
           (for-each (lambda (pair) (bind! inner (car pair) (transformer (cadr pair) scope)))
                     (car (operands form 2 #f)))
           (analyse-body (cddr form) inner)))
        ((syntax-error) (apply error (strip (operands form 1 #f))))
        (else (malformed form))))))

(define (analyse-lambda parts outer)
  (let ((scope (make-scope outer)))
    (do ((formals (car parts) (cdr formals)) (required 0 (+ required 1)))
        ((not (pair? formals))
         (unless (null? formals) (bind-variable! scope formals))
         (procedure-code required (not (null? formals)) (analyse-body (cdr parts) scope)))
      (bind-variable! scope (car formals)))))

(define (analyse-body forms outer)
  (let* ((scope (make-scope outer))
         (codes (analyse-scanned (scan forms scope '()))))
    (block-code (- (scope-level scope) (scope-level outer)) (sequence-code codes))))

(define (transformer form scope)
  (or (keyword-of form scope)
      (expand form scope
        (lambda (form special)
          (if (eq? special 'syntax-rules)
              (make-keyword (operands form 1 #f) scope)
              (malformed form))))))

;; Binds what `forms` define. Adds to `pending`, last first, a thunk that gives each form's code.
(define (scan forms scope pending)
  (if (null? forms)
      pending
      (scan (cdr forms) scope (scan-form (car forms) scope pending))))

(define (analyse-scanned pending)
  (map (lambda (thunk) (thunk)) (reverse pending)))

(define (scan-form form scope pending)
  (expand form scope
    (lambda (form special)
      (case special
        ((begin) (scan (cdr form) scope pending))
        ((define)
         (let* ((parts (definition-parts form)) (binding (bind-variable! scope (car parts))))
           (when (keyword? (cdr binding)) (set-cdr! binding unbound))
           (cons (lambda () (assignment-code binding scope (analyse (cdr parts) scope) #t))
                 pending)))
        ((define-syntax)
         (bind! scope (car (operands form 2 2)) (transformer (car (cddr form)) scope))
         pending)
        ((define-macro)
         (unless (top-level? scope) (malformed form))
         (let ((parts (definition-parts form)))
           (bind! scope (car parts) (make-keyword ((analyse (cdr parts) scope) '()) scope)))
         pending)
        ((import)
         (unless (top-level? scope) (malformed form))
         (import! scope (strip (cdr form)))
         pending)
        (else (cons (lambda () (analyse form scope)) pending))))))

;; The name that a definition binds, paired with its value.
(define (definition-parts form)
  (let loop ((target (car (operands form 2 #f))) (body (cddr form)))
    (cond ((pair? target)
           (loop (car target) `((,(make-alias 'lambda standard-scope) ,(cdr target) ,@body))))
          ((null? (cdr body)) (cons target (car body)))
          (else (malformed form)))))
