;;; Files, on a board with an operating system. Text is UTF-8.
(define-library (scheme file)
  (import (scheme base) (smidge primitives) (smidge ports) (smidge internal system))
  (export open-binary-input-file open-binary-output-file open-input-file open-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          (rename %file-exists? file-exists?) (rename %delete-file delete-file))
  (begin
    (define (open-binary-input-file path)
      (let ((handle (%open-file path #f)))
        (make-binary-input-port
         (lambda ()
           (let ((byte (%read-file handle path)))
             (if (%< byte 0) (eof-object) byte)))
         #f
         (lambda () (%close-file handle path)))))

    (define (open-binary-output-file path)
      (let ((handle (%open-file path #t)))
        (make-binary-output-port (lambda (byte) (%write-file handle byte path))
                                 (lambda () (%flush-file handle path))
                                 (lambda () (%close-file handle path)))))

    (define (open-input-file path) (utf8-port (open-binary-input-file path)))
    (define (open-output-file path) (utf8-port (open-binary-output-file path)))

    (define (call-with-input-file path procedure)
      (call-with-port (open-input-file path) procedure))

    (define (call-with-output-file path procedure)
      (call-with-port (open-output-file path) procedure))

    (define (with-input-from-file path thunk)
      (call-with-input-file path
        (lambda (port) (parameterize ((current-input-port port)) (thunk)))))

    (define (with-output-to-file path thunk)
      (call-with-output-file path
        (lambda (port) (parameterize ((current-output-port port)) (thunk)))))))
