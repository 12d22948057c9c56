;;; What a port is. Each goes one way, and moves a character or byte at a time through a procedure.
(define-library (smidge internal ports)
  (import (scheme base) (scheme case-lambda) (smidge primitives))
  (export port? input-port? output-port? textual-port? binary-port?
          input-port-open? output-port-open? close-port close-input-port close-output-port
          call-with-port eof-object eof-object?
          make-textual-input-port make-binary-input-port
          make-textual-output-port make-binary-output-port
          %make-port %port-transfer %port-sync %port-held %set-port-held! %port-folds?
          %set-port-folds! %port-window %set-port-window! %textual-side %binary-side)
  (begin
    (define-record-type (port 6)
      (construct input? textual? transfer sync close bytes held folds? window)
      port?
      (input? port-input?)
      (textual? port-textual?)
      ;; Gives the next item or the end of the file, or takes an item. False once closed.
      (transfer %port-transfer set-port-transfer!)
      ;; False, or a thunk that tells whether input is ready or that flushes output.
      (sync %port-sync)
      ;; False, or a thunk to call on closing.
      (close port-close)
      ;; False, or the binary port beneath a textual one.
      (bytes port-bytes)
      ;; What input has looked ahead at, or all that was written to a port in memory, newest first.
      (held %port-held %set-port-held!)
      ;; Whether `read` has met #!fold-case.
      (folds? %port-folds? %set-port-folds!)
      ;; False, or a way to move many characters at once: see (smidge internal windows).
      (window %port-window %set-port-window!))

    ;; A small image never looks at the last field, so it does without.
    (define-syntax %make-port
      (syntax-rules ()
        ((_ field ...) (cond-expand (large (construct field ... #f)) (else (%record 6 field ...))))))

    (define-syntax port-maker
      (syntax-rules ()
        ((_ name input? textual?)
         (case-lambda
           ((transfer) (name transfer #f #f))
           ((transfer sync) (name transfer sync #f))
           ((transfer sync close) (%make-port input? textual? transfer sync close #f #f #f))))))

    (define make-textual-input-port (port-maker make-textual-input-port #t #t))
    (define make-binary-input-port (port-maker make-binary-input-port #t #f))
    (define make-textual-output-port (port-maker make-textual-output-port #f #t))
    (define make-binary-output-port (port-maker make-binary-output-port #f #f))

    (define (input-port? object) (and (port? object) (port-input? object)))
    (define (output-port? object) (and (port? object) (not (port-input? object))))
    (define (textual-port? object) (and (port? object) (port-textual? object)))
    (define (binary-port? object) (and (port? object) (not (port-textual? object))))
    (define (input-port-open? port) (and (%port-transfer port) (port-input? port)))
    (define (output-port-open? port) (and (%port-transfer port) (not (port-input? port))))

    (define-syntax refuse
      (syntax-rules ()
        ((_ port message)
         (cond-expand (large (error message port)) (else (%fail 'wrong-type port))))))

    ;; The port, if it is open and goes the given way.
    (define (usable port input?)
      (cond ((cond-expand (large (not (port? port))) (else #f)) (refuse port "not a port"))
            ((not (eq? (port-input? port) input?)) (refuse port "the port goes the other way"))
            ((%port-transfer port) port)
            (else (refuse port "the port is closed"))))

    (define (%textual-side port input?)
      (if (port-textual? (usable port input?)) port (refuse port "not a textual port")))

    (define (%binary-side port input?)
      (if (port-textual? (usable port input?))
          (or (port-bytes port) (refuse port "not a binary port"))
          port))

    (define (close-port port)
      (when (%port-transfer port)
        (set-port-transfer! port #f)
        (cond-expand (large (%set-port-window! port #f)) (else))
        (when (port-close port) ((port-close port)))))

    (define (close-input-port port)
      (if (port-input? port) (close-port port) (refuse port "not an input port")))

    (define (close-output-port port)
      (if (port-input? port) (refuse port "not an output port") (close-port port)))

    (define (call-with-port port procedure)
      (let ((result (procedure port)))
        (close-port port)
        result))

    (define (eof-object) (%eof))
    (define (eof-object? object) (eq? object (%eof)))))
