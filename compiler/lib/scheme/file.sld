;;; Files, on a board with an operating system or an SD card. Text is UTF-8.
(define-library (scheme file)
  (import (scheme base) (smidge primitives) (smidge ports) (smidge internal ports)
          (smidge internal system) (smidge internal windows)
          (smidge internal volume))
  (export open-binary-input-file open-binary-output-file open-input-file open-output-file
          call-with-input-file call-with-output-file with-input-from-file with-output-to-file
          file-exists? delete-file)
  (begin
    ;; `before` is called before each byte is read.
    (define (byte-reader handle path before)
      (make-binary-input-port
       (lambda ()
         (before)
         (let ((byte (%read-file handle path)))
           (if (%< byte 0) (eof-object) byte)))
       #f
       (lambda () (%close-file handle path))))

    (define (byte-writer handle path)
      (make-binary-output-port (lambda (byte) (%write-file handle byte path))
                               (lambda () (%flush-file handle path))
                               (lambda () (%close-file handle path))))

    (define (open-pc-binary-input path) (byte-reader (%open-file path #f) path (lambda () #f)))
    (define (open-pc-binary-output path) (byte-writer (%open-file path #t) path))

    ;; The window only looks ahead in the file, so bytes and characters may be read in turn.
    ;; Whatever is not well formed is left out of it, for the decoder.
    (define (open-pc-input path)
      (define handle (%open-file path #f))
      (define window (%make-window (make-string 4096) 0 0))
      (define (catch-up)
        (when (%> (%window-end window) 0)
          (%skip-text handle (%window-next window) path)
          (%move-window! window 0 0)))
      (define bytes (byte-reader handle path catch-up))
      (define decode (%port-transfer (utf8-port bytes)))
      (define (refill)
        (catch-up)
        (unless (%port-held bytes)
          (%move-window! window 0 (%peek-text handle (%window-text window) path)))
        (or (%window-take! window) (decode)))
      (let ((port (%make-port #t #t (lambda () (or (%window-take! window) (refill))) #f
                              (lambda () (close-port bytes)) bytes #f #f)))
        (%set-port-window! port window)
        port))

    (define (open-pc-output path)
      (let* ((handle (%open-file path #t))
             (bytes (byte-writer handle path))
             (port (%make-port #f #t (lambda (char) (%write-text handle (char->integer char) path))
                               (%port-sync bytes) (lambda () (close-port bytes)) bytes #f #f)))
        (%set-port-window! port (lambda (text) (%write-text handle text path)))
        port))

    (define (open-binary-input-file path) (%card-or (%card-reader path) (open-pc-binary-input path)))
    (define (open-binary-output-file path) (%card-or (%card-writer path) (open-pc-binary-output path)))
    (define (open-input-file path) (%card-or (utf8-port (%card-reader path)) (open-pc-input path)))
    (define (open-output-file path) (%card-or (utf8-port (%card-writer path)) (open-pc-output path)))
    (define (file-exists? path) (%card-or (%card-exists? path) (%file-exists? path)))
    (define (delete-file path) (%card-or (%card-delete path) (%delete-file path)))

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
