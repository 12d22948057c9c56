;;; Reads, evaluates and prints, and survives errors, Ctrl-C and a full memory.

(define-library (listener)
  (export run print check-keys reserve)
  (import (scheme base) (scheme eval) (scheme read) (scheme write)
          (smidge eval) (smidge extras) (terminal))
  (begin
    ;; The bytes that are kept free, so that the next form can still be read and expanded.
    (define margin 1500)
    (define calls-between-checks 16)
    (define calls 0)

    ;; Abandons the form in hand, with a procedure that says why. Unlike `raise`, it needs no copy
    ;; of the stack, and the form's own handlers cannot stop it.
    (define abandon #f)
    (define (stop reason) (abandon (lambda () (display reason))))

    (define (check-keys)
      (when (interrupted?) (stop "interrupted")))

    (define (reserve bytes)
      (when (< (gc) (+ bytes margin)) (stop "error: out of memory")))

    (define capacity (+ (gc) (heapsize) (stacksize)))

    (define (poll)
      (when (< (- capacity (heapsize) (stacksize)) margin) (reserve 0))
      (set! calls (modulo (+ calls 1) calls-between-checks))
      (when (= calls 0) (check-keys)))

    (define (print value)
      (unless (eq? value (if #f #f))
        (write value)
        (newline)))

    (define (describe condition)
      (cond ((not (error-object? condition)) (display "uncaught: ") (write condition))
            (else
             (display "error: ")
             (display (case (error-object-code condition)
                        ((1) "not a procedure")
                        ((2) "wrong number of arguments")
                        ((3 12) "not a suitable number")
                        ((4) "not a pair")
                        ((5 13 14 15 16 17) "wrong type")
                        ((6) "out of range")
                        ((7) "division by zero")
                        ((9) "integer overflow")
                        ((18) "a constant cannot be changed")
                        ((19) "unbound name")
                        ((21) "no such pin")
                        (else (error-object-message condition))))
             (for-each (lambda (irritant) (display " ") (write irritant))
                       (error-object-irritants condition)))))

    ;; Runs `thunk`, and gives its value or, having said what went wrong, true.
    (define (attempt thunk)
      ((call/cc
        (lambda (leave)
          (set! abandon (lambda (explain) (leave (lambda () (explain) (newline) #t))))
          (let ((result (with-exception-handler
                         (lambda (condition) (abandon (lambda () (describe condition))))
                         thunk)))
            (lambda () result))))))

    (define (converse)
      (set-prompt! "> ")
      (let ((form (read)))
        (set-prompt! "")
        (and (not (eof-object? form))
             (begin (call-with-values (lambda () (eval form)) (lambda all (for-each print all)))
                    (converse)))))

    ;; Calls `boot`, then converses until the input ends, which only the simulator's does.
    (define (run boot)
      (set-evaluator-poll! poll)
      (parameterize ((current-output-port screen))
        (display "Smidge Scheme. Ctrl-C interrupts.\n")
        (attempt boot)
        (let again ()
          (when (parameterize ((current-input-port (open-keyboard (lambda () (stop "")))))
                  (attempt converse))
            (again)))))))
