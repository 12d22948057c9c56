;;; Groups, tests, and the specifiers that pick tests out.

(define (test-match-name name) (lambda (runner) (equal? name (test-runner-test-name runner))))

(define (test-match-nth first . count)
  (let ((seen 0) (count (if (pair? count) (car count) 1)))
    (lambda (runner)
      (set! seen (+ seen 1))
      (and (<= first seen) (< seen (+ first count))))))

(define (specifier given)
  (cond ((string? given) (test-match-name given))
        ((integer? given) (test-match-nth 1 given))
        (else given)))

;; Every specifier is asked, since some of them count.
(define (count-matches specifiers runner)
  (fold (lambda (matches? count) (if (matches? runner) (+ count 1) count)) 0 specifiers))

(define (any-match? specifiers runner) (> (count-matches specifiers runner) 0))

(define (test-match-any . given)
  (let ((specifiers (map specifier given))) (lambda (runner) (any-match? specifiers runner))))

(define (test-match-all . given)
  (let ((specifiers (map specifier given)))
    (lambda (runner) (= (count-matches specifiers runner) (length specifiers)))))

(define (test-skip . given)
  (let ((runner (test-runner-get)))
    (set-skips! runner (cons (apply test-match-all given) (runner-skips runner)))))

(define (test-expect-fail . given)
  (let ((runner (test-runner-get)))
    (set-failures! runner (cons (apply test-match-all given) (runner-failures runner)))))

(define (test-apply first . rest)
  (cond ((test-runner? first) (test-with-runner first (apply test-apply rest)))
        ((test-runner-current)
         (let* ((runner (test-runner-current))
                (outer (runner-chosen runner))
                (last-first (reverse (cons first rest)))
                (chosen (append (map specifier (cdr last-first)) outer)))
           (dynamic-wind (lambda () (set-chosen! runner chosen))
                         (car last-first)
                         (lambda () (set-chosen! runner outer)))))
        (else (let ((runner (test-runner-create)))
                (apply test-apply runner first rest)
                ((test-runner-on-final runner) runner)))))

(define (count-in-group! runner)
  (when (pair? (runner-groups runner))
    (let ((group (car (runner-groups runner))))
      (set-group-count! group (+ (group-count group) 1)))))

;; The runner that the outermost test-begin made, which its test-end takes away again.
(define implicit-runner #f)

(define (ensure-runner)
  (unless (test-runner-current)
    (set! implicit-runner (test-runner-create))
    (test-runner-current implicit-runner))
  (test-runner-current))

(define (test-begin name . count)
  (let ((runner (ensure-runner)) (count (and (pair? count) (car count))))
    ((test-runner-on-group-begin runner) runner name count)
    (count-in-group! runner)
    (set-groups! runner (cons (make-group name count 0 (runner-skips runner) (runner-failures runner))
                              (runner-groups runner)))))

(define (test-end . name)
  (let* ((runner (test-runner-get))
         (groups (runner-groups runner))
         (group (if (pair? groups) (car groups) (error "test-end without test-begin"))))
    (when (and (pair? name) (not (equal? (car name) (group-name group))))
      ((test-runner-on-bad-end-name runner) runner (group-name group) (car name)))
    (when (and (group-expected group) (not (= (group-expected group) (group-count group))))
      ((test-runner-on-bad-count runner) runner (group-count group) (group-expected group)))
    ((test-runner-on-group-end runner) runner)
    (set-skips! runner (group-skips group))
    (set-failures! runner (group-failures group))
    (set-groups! runner (cdr groups))
    (when (null? (cdr groups))
      ((test-runner-on-final runner) runner)
      (when (eq? runner implicit-runner) (test-runner-current #f)))))

(define (count-result! runner)
  (define (add! get set) (set runner (+ (get runner) 1)))
  (count-in-group! runner)
  (case (test-result-kind runner)
    ((pass) (add! test-runner-pass-count set-pass-count!))
    ((fail) (add! test-runner-fail-count set-fail-count!))
    ((xpass) (add! test-runner-xpass-count set-xpass-count!))
    ((xfail) (add! test-runner-xfail-count set-xfail-count!))
    (else (add! test-runner-skip-count set-skip-count!))))

(define (run-group name thunk)
  (let ((runner (ensure-runner)))
    (set-results! runner (list (cons 'test-name name)))
    (cond ((any-match? (runner-skips runner) runner)
           (test-result-set! runner 'result-kind 'skip)
           (count-result! runner))
          (else (dynamic-wind (lambda () (test-begin name)) thunk (lambda () (test-end name)))))))

(define-syntax test-group
  (syntax-rules () ((_ name body ...) (run-group name (lambda () body ... #f)))))

(define-syntax test-group-with-cleanup
  (syntax-rules ()
    ((_ name body ... cleanup) (test-group name (%with-cleanup cleanup body ...)))))

;; The cleanup sees the definitions that come before it, and runs however the rest ends.
(define-syntax %with-cleanup
  (syntax-rules (define)
    ((_ cleanup (define . definition) body ...)
     (let () (define . definition) (%with-cleanup cleanup body ...)))
    ((_ cleanup body ...)
     (dynamic-wind (lambda () #f) (lambda () body ... #f) (lambda () cleanup)))))

;; `passes?` takes the runner. `names` has the test's name, if there is one.
(define (run-test names form passes?)
  (let ((runner (test-runner-get)))
    (set-results! runner (list (cons 'source-form form)))
    (when (pair? names) (test-result-set! runner 'test-name (car names)))
    (let* ((skip? (or (and (pair? (runner-chosen runner))
                           (not (any-match? (runner-chosen runner) runner)))
                      (any-match? (runner-skips runner) runner)))
           (should-fail? (any-match? (runner-failures runner) runner)))
      (when (or skip? should-fail?) (test-result-set! runner 'result-kind (if skip? 'skip 'xfail)))
      ((test-runner-on-test-begin runner) runner)
      (unless skip?
        (test-result-set! runner 'result-kind
                          (if (guard (problem (else (noted runner 'actual-error problem) #f))
                                (passes? runner))
                              (if should-fail? 'xpass 'pass)
                              (if should-fail? 'xfail 'fail))))
      (count-result! runner)
      ((test-runner-on-test-end runner) runner))))

(define (noted runner key value)
  (test-result-set! runner key value)
  value)

(define-syntax test-assert
  (syntax-rules ()
    ((_ name ... expression)
     (run-test (list name ...) 'expression
               (lambda (runner) (noted runner 'actual-value expression))))))

(define-syntax %test-same
  (syntax-rules ()
    ((_ same? name ... expected expression)
     (run-test (list name ...) 'expression
               (lambda (runner)
                 (same? (noted runner 'expected-value expected)
                        (noted runner 'actual-value expression)))))))

(define-syntax test-eq (syntax-rules () ((_ operand ...) (%test-same eq? operand ...))))
(define-syntax test-eqv (syntax-rules () ((_ operand ...) (%test-same eqv? operand ...))))
(define-syntax test-equal (syntax-rules () ((_ operand ...) (%test-same equal? operand ...))))

(define-syntax test-approximate
  (syntax-rules ()
    ((_ operand ... margin) (%test-same (lambda (a b) (<= (abs (- a b)) margin)) operand ...))))

;; A type that is a procedure must accept what is raised. Any other type takes any error.
(define (raises? runner type thunk)
  (noted runner 'expected-error type)
  (guard (problem (else (noted runner 'actual-error problem)
                        (or (not (procedure? type)) (type problem))))
    (noted runner 'actual-value (thunk))
    #f))

(define-syntax test-error
  (syntax-rules ()
    ((_ expression) (test-error #t expression))
    ((_ name ... type expression)
     (run-test (list name ...) 'expression
               (lambda (runner) (raises? runner type (lambda () expression)))))))

(define (test-read-eval-string text)
  (let* ((port (open-input-string text)) (form (read port)))
    (if (eof-object? (read-char port))
        (eval form)
        (error "more follows the expression in" text))))
