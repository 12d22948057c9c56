;;; Exceptions. Every error starts as a fault of the VM, `error` included, so a program with no
;;; handler carries none of this. Once there is one, the VM hands each fault to `raise-fault`.
;;;
;;; An error object is the record (4 code value address), which is what (%fail 0 ...) takes to end
;;; the program with the original report. For the codes 8 (error), 24 (read) and 25 (file), the
;;; value is the list of the message and the irritants.
(define-library (smidge internal exceptions)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal dynamic) (smidge internal system))
  (export error raise raise-continuable with-exception-handler
          error-object? error-object-message error-object-irritants error-object-code
          read-error? file-error?
          %guard %guard-all)
  (begin
    (define error
      (case-lambda
        ((message) (%fail 8 (list message)))
        ((message a) (%fail 8 (list message a)))
        ((message a b) (%fail 8 (list message a b)))
        (report (%fail 8 report))))

    (define (error-object? object) (%instance? object 4))
    (define (error-object-code condition) (%record-ref condition 4 1))
    (define (fault-value condition) (%field condition 2))

    (define (has-code? object code) (and (error-object? object) (eq? (%field object 1) code)))
    (define (read-error? object) (has-code? object 24))
    (define (file-error? object) (has-code? object 25))

    (define (has-message? condition)
      (let ((code (error-object-code condition)))
        (and (or (eq? code 8) (eq? code 24) (eq? code 25)) (pair? (fault-value condition)))))

    (define (error-object-message condition)
      (if (has-message? condition)
          (car (fault-value condition))
          (cond-expand (system (%describe-fault (error-object-code condition))) (else "fault"))))

    (define (error-object-irritants condition)
      (if (has-message? condition) (cdr (fault-value condition)) (list (fault-value condition))))

    (define (handlers) (%dynamic-ref #f '()))

    (define (with-exception-handler handler thunk)
      (%set-handler! 1 raise-fault)
      (set! signaller signal)
      (%with-frame #f (cons handler (handlers)) thunk))

    (define (raise-fault code value address) (raise (%record 4 code value address)))

    ;; Set with the first handler, so that other programs do not carry `signal`.
    (define signaller #f)

    ;; Calls the current handler with the outer ones in force.
    (define (signal object continuable?)
      (let ((handlers (handlers)))
        (cond ((pair? handlers)
               (%with-frame #f (cdr handlers)
                 (lambda ()
                   (let ((result ((car handlers) object)))
                     (cond (continuable? result)
                           ((error-object? object) (signal object #f))
                           (else (error "handler returned" object)))))))
              ((error-object? object) (%fail 0 object))
              (else (uncaught object)))))

    (define (uncaught object) (error "uncaught" object))

    (define (raise object) (if signaller (signaller object #f) (uncaught object)))
    (define (raise-continuable object) (if signaller (signaller object #t) (uncaught object)))

    ;; Runs `body`. If it raises, `catch` gets the condition and gives a thunk, which is called in
    ;; the guard's own continuation and environment.
    (define (intercept body catch)
      ((%escape-point
        (lambda (leave)
          (let ((result (with-exception-handler (lambda (condition) (catch condition leave)) body)))
            (lambda () result))))))

    (define (%guard-all body clauses)
      (intercept body (lambda (condition leave) (leave (lambda () (clauses condition))))))

    ;; `clauses` also gets a thunk that goes back to the raise and tries the outer handler.
    (define (%guard body clauses)
      (intercept body
                 (lambda (condition leave)
                   (%escape-point
                    (lambda (return)
                      (leave (lambda () (clauses condition (lambda () (return #f)))))))
                   (signal condition #t))))))
