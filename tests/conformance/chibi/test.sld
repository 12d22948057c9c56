;;; Enough of the interface of (chibi test) to run conformance suites that are written for it:
;;;
;;;   smidge run -I tests/conformance FILE
;;;
;;; Each failure is printed as it happens. The outermost test-end prints the count, and exits with
;;; status 1 if any test failed.
(define-library (chibi test)
  (import (scheme base) (scheme complex) (scheme inexact) (scheme process-context) (scheme write)
          (only (smidge extras) error-object-code))
  (export test-begin test-end test-group test test-assert test-not test-values test-error
          test-equal test-exit)
  (begin
    (define groups '())
    (define passed 0)
    (define failed 0)

    (define (test-begin . name)
      (set! groups (cons (if (null? name) "" (car name)) groups)))

    (define (test-end . name)
      (set! groups (cdr groups))
      (when (null? groups)
        (for-each display (list passed " of " (+ passed failed) " passed\n"))
        (when (> failed 0) (exit 1))))

    (define (test-exit) (exit (= failed 0)))

    (define-syntax test-group
      (syntax-rules ()
        ((_ name body ...) (begin (test-begin name) (let () body ... #f) (test-end)))))

    (define (fail! source . report)
      (set! failed (+ failed 1))
      (for-each display (list "FAIL [" (if (null? groups) "" (car groups)) "] "))
      (write source)
      (for-each (lambda (part) (display " ") (write part)) report)
      (newline))

    ;; Suites write inexact results with only a few digits, but the sign of a zero counts.
    (define (close? a b)
      (cond ((and (zero? a) (zero? b)) (eqv? (inexact a) (inexact b)))
            ((finite? a) (<= (abs (- a b)) (* 1e-5 (if (zero? a) 1 (abs a)))))
            (else (or (= a b) (and (nan? a) (nan? b))))))

    (define (matches? expected actual)
      (or (equal? expected actual)
          (and (number? expected) (inexact? expected) (number? actual) (inexact? actual)
               (close? (real-part expected) (real-part actual))
               (close? (imag-part expected) (imag-part actual)))))

    (define (check source matches? expect compute)
      (guard (condition (else (fail! source 'raised condition)))
        (let* ((expected (expect)) (actual (compute)))
          (if (matches? expected actual)
              (set! passed (+ passed 1))
              (fail! source 'gave actual 'not expected)))))

    ;; A test's name, if it has one, is ignored: a failure shows its expression.
    (define-syntax test-equal
      (syntax-rules ()
        ((_ same? name ... expected expression)
         (check 'expression same? (lambda () expected) (lambda () expression)))))

    (define-syntax test
      (syntax-rules ()
        ((_ name ... expected expression) (test-equal matches? expected expression))))

    (define-syntax test-assert
      (syntax-rules ()
        ((_ name ... expression) (test #t (and expression #t)))))

    (define-syntax test-not
      (syntax-rules ()
        ((_ name ... expression) (test #f expression))))

    (define-syntax test-values
      (syntax-rules ()
        ((_ name ... expected expression)
         (test (call-with-values (lambda () expected) list)
               (call-with-values (lambda () expression) list)))))

    ;; A name that Smidge lacks raises an error too, but not the one that the test is after.
    (define (unbound-name? condition)
      (and (error-object? condition) (eqv? (error-object-code condition) 19)))

    (define-syntax test-error
      (syntax-rules ()
        ((_ name ... expression)
         (test 'an-error
               (guard (condition ((not (unbound-name? condition)) 'an-error)) expression 'no-error)))))))
