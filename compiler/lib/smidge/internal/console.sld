;;; The current ports. Until a program mentions current-output-port, output with no port argument
;;; goes straight to the console and no port is linked.
(define-library (smidge internal console)
  (import (scheme base) (smidge primitives) (smidge internal ports) (smidge internal utf8)
          (smidge internal system))
  (export current-input-port current-output-port current-error-port %redirected-output)
  (begin
    (define (read-console-byte)
      (let ((byte (serial-read)))
        (if (%< byte 0) (eof-object) byte)))

    (define current-input-port
      (make-parameter
       (cond-expand
         (serial (utf8-port (make-binary-input-port read-console-byte (lambda () (serial-ready?)))))
         (else (make-textual-input-port eof-object)))))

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
