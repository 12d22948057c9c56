;;; Test runners: what they count and remember, and the two that come ready-made.

(define-record-type test-runner
  (blank-runner)
  test-runner?
  (pass-count test-runner-pass-count set-pass-count!)
  (fail-count test-runner-fail-count set-fail-count!)
  (xpass-count test-runner-xpass-count set-xpass-count!)
  (xfail-count test-runner-xfail-count set-xfail-count!)
  (skip-count test-runner-skip-count set-skip-count!)
  (on-test-begin test-runner-on-test-begin test-runner-on-test-begin!)
  (on-test-end test-runner-on-test-end test-runner-on-test-end!)
  (on-group-begin test-runner-on-group-begin test-runner-on-group-begin!)
  (on-group-end test-runner-on-group-end test-runner-on-group-end!)
  (on-bad-count test-runner-on-bad-count test-runner-on-bad-count!)
  (on-bad-end-name test-runner-on-bad-end-name test-runner-on-bad-end-name!)
  (on-final test-runner-on-final test-runner-on-final!)
  (aux-value test-runner-aux-value test-runner-aux-value!)
  (results test-result-alist set-results!)
  ;; The open groups, innermost first.
  (groups runner-groups set-groups!)
  ;; Specifiers: of tests to skip, of those that should fail, and of the only ones to run.
  (skips runner-skips set-skips!)
  (failures runner-failures set-failures!)
  (chosen runner-chosen set-chosen!))

;; `skips` and `failures` are what the runner had when the group began.
(define-record-type group
  (make-group name expected count skips failures)
  group?
  (name group-name)
  (expected group-expected)
  (count group-count set-group-count!)
  (skips group-skips)
  (failures group-failures))

(define (test-runner-reset runner)
  (for-each (lambda (set) (set runner 0))
            (list set-pass-count! set-fail-count! set-xpass-count! set-xfail-count! set-skip-count!))
  (for-each (lambda (set) (set runner '()))
            (list set-results! set-groups! set-skips! set-failures! set-chosen!)))

(define (runner-with . hooks)
  (let ((runner (blank-runner)))
    (test-runner-reset runner)
    (test-runner-aux-value! runner #f)
    (for-each (lambda (set hook) (set runner hook))
              (list test-runner-on-test-begin! test-runner-on-test-end! test-runner-on-group-begin!
                    test-runner-on-group-end! test-runner-on-bad-count! test-runner-on-bad-end-name!
                    test-runner-on-final!)
              hooks)
    runner))

(define (test-runner-null) (apply runner-with (make-list 7 (lambda arguments #f))))

(define (test-runner-simple)
  (runner-with test-on-test-begin-simple test-on-test-end-simple test-on-group-begin-simple
               test-on-group-end-simple test-on-bad-count-simple test-on-bad-end-name-simple
               test-on-final-simple))

(define (say . parts) (for-each display parts) (newline))

(define (test-on-test-begin-simple runner) #f)
(define (test-on-group-end-simple runner) #f)

(define (test-on-group-begin-simple runner name count)
  (when (null? (runner-groups runner)) (say "%%%% Starting test " name)))

(define (test-on-test-end-simple runner)
  (when (memq (test-result-kind runner) '(fail xpass))
    (say (if (eq? (test-result-kind runner) 'fail) "FAIL " "XPASS ") (test-runner-test-name runner))
    (for-each (lambda (key)
                (let ((entry (assq key (test-result-alist runner))))
                  (when entry
                    (for-each display (list "  " key ": "))
                    (write (cdr entry))
                    (newline))))
              '(source-form expected-value actual-value actual-error))))

(define (test-on-bad-count-simple runner count expected)
  (say "The group has " count " tests, but should have " expected))

(define (test-on-bad-end-name-simple runner begin-name end-name)
  (error "test-end does not name the group that is open:" end-name begin-name))

(define (test-on-final-simple runner)
  (for-each (lambda (label count) (when (> (count runner) 0) (say "# of " label (count runner))))
            '("expected passes      " "expected failures    " "unexpected successes "
              "unexpected failures  " "skipped tests        ")
            (list test-runner-pass-count test-runner-xfail-count test-runner-xpass-count
                  test-runner-fail-count test-runner-skip-count)))

(define (setting value) (case-lambda (() value) ((new) (set! value new))))
(define test-runner-current (setting #f))
(define test-runner-factory (setting test-runner-simple))
(define (test-runner-create) ((test-runner-factory)))
(define (test-runner-get) (or (test-runner-current) (error "no test runner: call test-begin first")))

(define (call-with-runner runner thunk)
  (let ((outer (test-runner-current)))
    (dynamic-wind (lambda () (test-runner-current runner))
                  thunk
                  (lambda () (test-runner-current outer)))))

(define-syntax test-with-runner
  (syntax-rules () ((_ runner body ...) (call-with-runner runner (lambda () body ...)))))

(define (test-runner-group-stack runner) (map group-name (runner-groups runner)))
(define (test-runner-group-path runner) (reverse (test-runner-group-stack runner)))
(define (test-runner-test-name runner) (test-result-ref runner 'test-name ""))

(define (test-result-ref runner key . default)
  (cond ((assq key (test-result-alist runner)) => cdr)
        (else (and (pair? default) (car default)))))

(define (test-result-clear runner) (set-results! runner '()))

(define (test-result-remove runner key)
  (set-results! runner (remove (lambda (entry) (eq? (car entry) key)) (test-result-alist runner))))

(define (test-result-set! runner key value)
  (test-result-remove runner key)
  (set-results! runner (cons (cons key value) (test-result-alist runner))))

(define (test-result-kind . runner)
  (test-result-ref (if (pair? runner) (car runner) (test-runner-get)) 'result-kind))

(define (test-passed? . runner) (and (memq (apply test-result-kind runner) '(pass xpass)) #t))
