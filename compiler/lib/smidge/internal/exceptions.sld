;;; Exceptions. Each starts as a fault of the VM, `error` and `raise` included, so a program with no
;;; handler carries none of this. Once there is one, the VM hands each fault to `%raise-fault`.
;;;
;;; For the codes 8 (error), 24 (read) and 25 (file), a fault's value is the list of the message
;;; and the irritants.
(define-library (smidge internal exceptions)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal dynamic)
          (smidge internal system))
  (export error raise raise-continuable with-exception-handler
          error-object? error-object-message error-object-irritants error-object-code
          read-error? file-error?
          %guard %guard-all)
  (begin
    (define error
      (case-lambda
        ((message) (%fail 'error (list message)))
        ((message a) (%fail 'error (list message a)))
        ((message a b) (%fail 'error (list message a b)))
        (report (%fail 'error report))))

    (define-record-type (error-object 4)
      (make-error-object code value stack)
      error-object?
      (code error-object-code)
      (value fault-value)
      (stack fault-stack))

    (define (has-code? object code)
      (and (error-object? object) (eq? (error-object-code object) code)))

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
      (%set-handler! 1 %raise-fault)
      (%with-frame #f (cons handler (handlers)) thunk))

    (define (raise object) (%fail 'raise object))

    ;; If nothing catches an error, `signal` comes back to the capture here. On the return the VM
    ;; ends the program with the fault, at its own address.
    ;;
    ;; When memory has run out the VM has only a few words to spare, so nothing is captured. If no
    ;; handler is in force, the return lets the program go on in those words.
    (define (%raise-fault code value address)
      (cond ((eq? code 26) (signal value #f))
            ((out-of-memory? code)
             (when (pair? (handlers)) (signal (make-error-object code value #f) #f)))
            (else (let ((stack (%capture)))
                    (if stack (signal (make-error-object code value stack) #f) value)))))

    (define (out-of-memory? code) (cond-expand (spare-memory (eq? code 10)) (else #f)))

    (define (raise-continuable object) (signal object #t))

    ;; Calls the current handler with the outer ones in force.
    (define (signal object continuable?)
      (let ((handlers (handlers)))
        (cond ((pair? handlers)
               (%with-frame #f (cdr handlers)
                 (lambda ()
                   (let ((result ((car handlers) object)))
                     (cond (continuable? result)
                           ((error-object? object) (raise object))
                           (else (error "handler returned" object)))))))
              ((and (error-object? object) (fault-stack object)) (%restore (fault-stack object) #f))
              (else (%set-handler! 1 #f)
                    (if (error-object? object) (%fail 'out-of-memory #f) (raise object))))))

    ;; Runs `body`. If it raises, `catch` gets the condition and gives a thunk, which is called in
    ;; the guard's own continuation and environment.
    (define (%intercept body catch)
      ((%call-with-escape
        (lambda (leave)
          (let ((result (with-exception-handler (lambda (condition) (catch condition leave)) body)))
            (lambda () result))))))

    ;; Setting the handler has the VM put some memory aside again.
    (define (spare!) (cond-expand (spare-memory (%set-handler! 1 %raise-fault)) (else #f)))

    (define (%guard-all body clauses)
      (%intercept body (lambda (condition leave) (leave (lambda () (spare!) (clauses condition))))))

    ;; `clauses` also gets a thunk that goes back to the raise and tries the outer handler.
    (define (%guard body clauses)
      (%intercept body
                  (lambda (condition leave)
                    (when (and (error-object? condition) (out-of-memory? (error-object-code condition)))
                      (leave (lambda () (spare!) (clauses condition (lambda () (raise condition))))))
                    (%call-with-continuation
                     (lambda (return)
                       (leave (lambda () (clauses condition (lambda () (return #f)))))))
                    (signal condition #t))))))
