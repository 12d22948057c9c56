;;; Input of characters and bytes.
(define-library (smidge internal input)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal ports)
          (smidge internal bytevectors))
  (export read-char peek-char char-ready? read-line read-string
          read-u8 peek-u8 u8-ready? read-bytevector read-bytevector!)
  (begin
    (define (take port)
      (let ((item (%port-held port)))
        (%set-port-held! port #f)
        (or item ((%port-transfer port)))))

    (define (peek port)
      (let ((item (take port)))
        (%set-port-held! port item)
        item))

    (define (ready? port)
      (and (or (%port-held port) (not (%port-sync port)) ((%port-sync port))) #t))

    ;; A procedure whose last argument, the port, is optional.
    (define-syntax reading
      (syntax-rules ()
        ((_ name side (argument ... port) body)
         (case-lambda
           ((argument ...) (name argument ... (current-input-port)))
           ((argument ... given) (let ((port (side given #t))) body))))))

    (define read-char (reading read-char %textual-side (port) (take port)))
    (define peek-char (reading peek-char %textual-side (port) (peek port)))
    (define char-ready? (reading char-ready? %textual-side (port) (ready? port)))
    (define read-u8 (reading read-u8 %binary-side (port) (take port)))
    (define peek-u8 (reading peek-u8 %binary-side (port) (peek port)))
    (define u8-ready? (reading u8-ready? %binary-side (port) (ready? port)))

    ;; A terminal ends a line with a lone return, so this must not wait to see what follows one.
    (define (skip-line-feed! port)
      (when (and (ready? port) (eq? (peek port) #\newline)) (take port)))

    (define read-line
      (reading read-line %textual-side (port)
        (let loop ((chars '()))
          (let ((char (take port)))
            (when (eq? char #\return) (skip-line-feed! port))
            (cond ((and (eof-object? char) (null? chars)) char)
                  ((or (eof-object? char) (eq? char #\newline) (eq? char #\return))
                   (list->string (reverse chars)))
                  (else (loop (cons char chars))))))))

    ;; Up to `count` items as an array, or the end of the file if that comes first.
    (define (take-array count port list->array)
      (let loop ((left count) (items '()))
        (let ((item (and (%> left 0) (take port))))
          (cond ((and item (not (eof-object? item))) (loop (%subtract left 1) (cons item items)))
                ((and item (null? items)) item)
                (else (list->array (reverse items)))))))

    (define read-string
      (reading read-string %textual-side (count port) (take-array count port list->string)))

    (define read-bytevector
      (reading read-bytevector %binary-side (count port) (take-array count port %list->bytevector)))

    (define read-bytevector!
      (case-lambda
        ((bytes) (read-bytevector! bytes (current-input-port)))
        ((bytes port) (read-bytevector! bytes port 0))
        ((bytes port start) (read-bytevector! bytes port start (bytevector-length bytes)))
        ((bytes port start end)
         (let ((source (%binary-side port #t)))
           (let loop ((index start))
             (let ((byte (and (%< index end) (take source))))
               (cond ((%integer? byte)
                      (bytevector-u8-set! bytes index byte)
                      (loop (%add index 1)))
                     ((and byte (%= index start)) byte)
                     (else (%subtract index start)))))))))))
