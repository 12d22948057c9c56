;;; The names that `eval` starts with, and the libraries that it can import. The tables are code and
;;; constants, so they take no RAM.

(define-library (smidge internal evaluator bindings)
  (export standard-meaning program-meaning standard-scope import!)
  (import (scheme base) (smidge internal core) (smidge internal evaluator scopes))
  (begin
    (define special-forms
      '(begin define define-macro define-syntax if import lambda let-syntax quote set!
        syntax-error syntax-rules else => unquote unquote-splicing))

    (define-syntax rules-by-name
      (syntax-rules ()
        ((_ (_ name (_ . rules)) ...) '((name . rules) ...))))

    (define macros (%with-forms (rules-by-name) "forms.scm" "../derived.scm"))

    (define-syntax meaning-among
      (syntax-rules ()
        ((_ name keywords (constant ...) (read-only ...) (changeable ...))
         (case name
           ((constant) constant) ...
           ((read-only) (make-proxy (lambda () read-only) #f)) ...
           ((changeable)
            (make-proxy (lambda () changeable) (lambda (value) (set! changeable value)))) ...
           (else unbound)))))

    (define (standard-meaning name)
      (cond ((memq name special-forms) (make-keyword name #f))
            ((assq name macros) => (lambda (entry) (make-keyword (cdr entry) #f)))
            ((eq? name 'cond-expand) (make-keyword choose-clause #f))
            (else (%with-exports (meaning-among name) (smidge internal evaluator offered)))))

    (define (program-meaning name)
      (%with-exports (meaning-among name) (smidge internal program)))

    ;; Where the built-in macros are at home; no `eval` can change it.
    (define standard-scope (make-top-level (list standard-meaning)))

    (define (choose-clause . clauses)
      (cond ((or (null? clauses) (met? (strip (caar clauses))))
             (cons (make-alias 'begin standard-scope) (if (null? clauses) '() (cdar clauses))))
            (else (apply choose-clause (cdr clauses)))))

    (define (met? requirement)
      (case (and (pair? requirement) (car requirement))
        ((and) (not (memq #f (map met? (cdr requirement)))))
        ((or) (and (memq #t (map met? (cdr requirement))) #t))
        ((not) (not (met? (cadr requirement))))
        ((library) (and (library-import (cadr requirement)) #t))
        (else (and (memq requirement (cons 'else (%features))) #t))))

    (define (import! scope sets)
      (for-each (lambda (set) (add-import! scope (set-import set))) sets))

    (define (restricted import offered?)
      (lambda (name) (if (offered? name) (import name) unbound)))

    ;; The procedure that gives the meaning of each name in an import set.
    (define (set-import set)
      (if (and (list? set) (pair? set) (pair? (cdr set)) (pair? (cadr set)))
          (let ((inner (set-import (cadr set))) (operands (cddr set)))
            (case (car set)
              ((only) (restricted inner (lambda (name) (memq name operands))))
              ((except) (restricted inner (lambda (name) (not (memq name operands)))))
              ((rename) (renamed inner operands))
              ((prefix) (prefixed inner (symbol->string (car operands))))
              (else (malformed set))))
          (or (library-import set) (error "eval has no such library" set))))

    (define (renamed import pairs)
      (lambda (name)
        (cond ((assq name (map reverse pairs)) => (lambda (pair) (import (cadr pair))))
              ((assq name pairs) unbound)
              (else (import name)))))

    (define (prefixed import prefix)
      (lambda (name)
        (let* ((text (symbol->string (strip name))) (end (string-length text))
               (start (min (string-length prefix) end)))
          (if (string=? prefix (substring text 0 start))
              (import (string->symbol (substring text start end)))
              unbound))))

    (define-syntax quoted-names
      (syntax-rules ()
        ((_ (name ...) ...) '(name ... ...))))

    (define-syntax names-by-library
      (syntax-rules ()
        ((_ library ...) (list (cons 'library (%with-exports (quoted-names) library)) ...))))

    ;; A device has no room for the lists, and there each library offers all that `eval` knows.
    (cond-expand
      (system
       (define libraries
         (names-by-library (scheme base) (scheme case-lambda) (scheme char) (scheme complex)
                           (scheme cxr) (scheme eval) (scheme file) (scheme inexact) (scheme lazy)
                           (scheme load) (scheme process-context) (scheme r5rs) (scheme read)
                           (scheme repl) (scheme time) (scheme write) (srfi 1) (srfi 69) (srfi 95)
                           (srfi 132) (srfi 151) (smidge board) (smidge extras) (smidge hash-tables)
                           (smidge pack) (smidge ports) (smidge sort) (smidge syntax)
                           (smidge threads)))

       (define (library-import library)
         (let ((entry (assoc library libraries)))
           (and entry (restricted standard-meaning (lambda (name) (memq name (cdr entry))))))))
      (else
       (define (library-import library)
         (and (pair? library) (memq (car library) '(scheme smidge)) standard-meaning))))))
