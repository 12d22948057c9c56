;;; The current ports. Unless a program mentions one, text with no port argument goes straight to
;;; or from the console, and no port is linked.
(define-library (smidge internal console)
  (import (scheme base) (smidge primitives) (smidge internal ports) (smidge internal utf8)
          (smidge internal system))
  (export current-input-port current-output-port current-error-port
          %redirected-output %named-input %console-char %console-ready?
          %console-holds-byte? (rename fetch-byte %console-byte) (rename put-back! %console-put-back!))
  (begin
    ;; A byte that turned out not to belong to the character before it.
    (define next-byte #f)

    (define (peek-byte)
      (unless next-byte (put-back! (fetch-byte)))
      next-byte)

    (define (fetch-byte) (cond-expand (serial (serial-read)) (else -1)))
    (define (put-back! byte) (set! next-byte (if (%< byte 0) (eof-object) byte)))
    (define (%console-holds-byte?) next-byte)

    (define (take-byte)
      (let ((byte (peek-byte)))
        (set! next-byte #f)
        byte))

    (define (%console-char) (%decode-utf8 peek-byte take-byte))
    (define (%console-ready?) (or next-byte (cond-expand (serial (serial-ready?)) (else #t))))

    (define find-input #f)

    ;; The current input port, or false if the program has no way to name it.
    (define (%named-input) (and find-input (find-input)))

    (define current-input-port
      (make-parameter (%make-port #t #t %console-char %console-ready? #f
                                  (make-binary-input-port take-byte %console-ready?) #f #f)
                      (lambda (port)
                        (set! find-input (lambda () (current-input-port)))
                        port)))

    (define console
      (%make-port #f #t (lambda (char) (%write char)) #f #f
                  (cond-expand
                    (serial (make-binary-output-port (lambda (byte) (serial-write byte))))
                    (else #f))
                  #f #f))

    (define find-output #f)

    ;; The current output port, or false if that is the console.
    (define (%redirected-output) (and find-output (find-output)))

    (define current-output-port
      (make-parameter console
                      (lambda (port)
                        (set! find-output other-than-console)
                        port)))

    (define (other-than-console)
      (let ((port (current-output-port)))
        (and (not (eq? port console)) port)))

    (define current-error-port
      (make-parameter
       (cond-expand
         (system (make-textual-output-port %write-error-char))
         (else console))))))
