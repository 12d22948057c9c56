;;; Files, on a board with an operating system or an SD card. Text is UTF-8.
(define-library (scheme file)
  (import (scheme base) (smidge primitives) (smidge ports) (smidge internal system)
          (smidge internal volume))
  (export open-binary-input-file open-binary-output-file open-input-file open-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          file-exists? delete-file)
  (begin
    (define (open-pc-binary-input path)
      (let ((handle (%open-file path #f)))
        (make-binary-input-port
         (lambda ()
           (let ((byte (%read-file handle path)))
             (if (%< byte 0) (eof-object) byte)))
         #f
         (lambda () (%close-file handle path)))))

    (define (open-pc-binary-output path)
      (let ((handle (%open-file path #t)))
        (make-binary-output-port (lambda (byte) (%write-file handle byte path))
                                 (lambda () (%flush-file handle path))
                                 (lambda () (%close-file handle path)))))

    (define (open-binary-input-file path) (%card-or (%card-reader path) (open-pc-binary-input path)))
    (define (open-binary-output-file path) (%card-or (%card-writer path) (open-pc-binary-output path)))
    (define (file-exists? path) (%card-or (%card-exists? path) (%file-exists? path)))
    (define (delete-file path) (%card-or (%card-delete path) (%delete-file path)))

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
