;;; What names mean to `eval`.
;;;
;;; Hygiene is by renaming, as in the compiler. A binding is a pair of an identifier and its
;;; meaning. At a top level that pair is the variable's location. In an inner scope a variable's
;;; meaning is its level: how many variables are around it.

(define-library (smidge internal evaluator scopes)
  (export make-top-level make-scope scope-level top-level? add-import!
          bind! bind-variable! lookup local-level same-meaning?
          make-alias identifier? named? strip
          make-keyword keyword? keyword-action keyword-home
          make-proxy proxy? proxy-getter proxy-setter unbound malformed)
  (import (scheme base) (smidge primitives))
  (begin
    (define-record-type (environment 26)
      (new-scope parent level bindings imports)
      scope?
      (parent scope-parent)
      (level scope-level set-scope-level!)
      (bindings scope-bindings set-scope-bindings!)
      ;; Procedures from a symbol to its meaning, or to `unbound`; the first has precedence.
      (imports scope-imports set-scope-imports!))

    (define-record-type (alias 27)
      (make-alias original home)
      alias?
      (original alias-original)
      (home alias-home))

    ;; The action is a special form's name, the rules of a `syntax-rules`, or a procedure.
    (define-record-type (keyword 28)
      (make-keyword action home)
      keyword?
      (action keyword-action)
      (home keyword-home))

    ;; Stands for a register, or for a variable of the compiled program.
    (define-record-type (proxy 29)
      (make-proxy getter setter)
      proxy?
      (getter proxy-getter)
      (setter proxy-setter))

    (define unbound (%record 30))

    (define (make-top-level imports) (new-scope #f 0 '() imports))
    (define (make-scope parent) (new-scope parent (scope-level parent) '() '()))
    (define (top-level? scope) (not (scope-parent scope)))

    (define (identifier? form) (or (symbol? form) (alias? form)))

    (define (named? form name)
      (if (alias? form) (named? (alias-original form) name) (eq? form name)))

    ;; The datum that `form` quotes, which shares what holds no alias.
    (define (strip form)
      (cond ((alias? form) (strip (alias-original form)))
            ((pair? form)
             (let ((first (strip (car form))) (rest (strip (cdr form))))
               (if (and (eq? first (car form)) (eq? rest (cdr form))) form (cons first rest))))
            ((vector? form)
             (let* ((items (vector->list form)) (stripped (strip items)))
               (if (eq? items stripped) form (list->vector stripped))))
            (else form)))

    (define (malformed form) (error "malformed syntax" (strip form)))

    ;; Gives the binding, which is the one that `scope` has already if there is one.
    (define (bind! scope name meaning)
      (let ((binding (assq name (scope-bindings scope))))
        (cond (binding (set-cdr! binding meaning) binding)
              (else (set-scope-bindings! scope (cons (cons name meaning) (scope-bindings scope)))
                    (car (scope-bindings scope))))))

    (define (bind-variable! scope name)
      (unless (identifier? name) (malformed name))
      (if (top-level? scope)
          (or (assq name (scope-bindings scope)) (bind! scope name (imported scope name)))
          (let ((level (scope-level scope)))
            (set-scope-level! scope (+ level 1))
            (bind! scope name (%record 31 level)))))

    ;; False unless `binding` is of a local variable.
    (define (local-level binding)
      (and (%instance? (cdr binding) 31) (%field (cdr binding) 1)))

    (define (imported scope name)
      (let loop ((imports (scope-imports scope)))
        (if (null? imports)
            unbound
            (let ((meaning ((car imports) name)))
              (if (eq? meaning unbound) (loop (cdr imports)) meaning)))))

    (define (add-import! scope import)
      (set-scope-imports! scope (cons import (scope-imports scope)))
      (for-each (lambda (binding)
                  (when (eq? (cdr binding) unbound) (set-cdr! binding (import (car binding)))))
                (scope-bindings scope)))

    ;; A top level gets a binding of its own for each name that is used there, so that a later
    ;; definition reaches the earlier uses and changes nothing elsewhere.
    (define (lookup name scope)
      (cond ((assq name (scope-bindings scope)))
            ((scope-parent scope) (lookup name (scope-parent scope)))
            ((alias? name) (lookup (alias-original name) (alias-home name)))
            (else (bind-variable! scope name))))

    (define (same-meaning? a a-scope b b-scope)
      (let ((a (lookup a a-scope)) (b (lookup b b-scope)))
        (or (eq? a b)
            (and (eq? (car a) (car b)) (not (local-level a)) (not (local-level b))))))))
