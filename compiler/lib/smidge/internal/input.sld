;;; Input of characters and bytes. Within this library, a port that is false is the console.
(define-library (smidge internal input)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal ports)
          (smidge internal bytevectors) (smidge internal console) (smidge internal windows))
  (export read-char peek-char char-ready? read-line read-string
          read-u8 peek-u8 u8-ready? read-bytevector read-bytevector!
          %read-line-while %console-char-ready?)
  (begin
    (define console-held #f)

    (define (held port) (if port (%port-held port) console-held))
    (define (hold! port item) (if port (%set-port-held! port item) (set! console-held item)))
    (define (fetch port) (if port ((%port-transfer port)) (%console-char)))

    (define (can-fetch? port)
      (if port (or (not (%port-sync port)) ((%port-sync port))) (%console-ready?)))

    ;; A terminal ends a line with a lone return, so read-line cannot wait to see whether a line feed
    ;; follows. It holds #t instead, and the line feed is dropped here if it comes.
    (define (settle! port)
      (when (eq? (held port) #t)
        (let ((char (fetch port)))
          (hold! port (and (not (eq? char #\newline)) char)))))

    (define (take port)
      (settle! port)
      (let ((item (held port)))
        (hold! port #f)
        (or item (fetch port))))

    (define (peek port)
      (let ((item (take port)))
        (hold! port item)
        item))

    (define (ready? port)
      (when (can-fetch? port) (settle! port))
      (and (or (not (boolean? (held port))) (can-fetch? port)) #t))

    ;; Procedures whose last argument, the port, is optional.
    (define-syntax reading-text
      (syntax-rules ()
        ((_ (argument ... port) body) (reading-text (argument ... port) body slowly))
        ((_ (argument ... port) body quick)
         (case-lambda
           ((argument ...)
            (let ((given (%named-input)))
              (%windowed quick given (let ((port (and given (%textual-side given #t)))) body))))
           ((argument ... given)
            (%windowed quick given (let ((port (%textual-side given #t))) body)))))))

    (define (slowly port window) #f)

    (define-syntax reading-bytes
      (syntax-rules ()
        ((_ (argument ... port) body)
         (case-lambda
           ((argument ...) (let ((port (%binary-side (current-input-port) #t))) body))
           ((argument ... given) (let ((port (%binary-side given #t))) body))))))

    (define read-char (reading-text (port) (take port) %take-char!))
    (define peek-char (reading-text (port) (peek port) %peek-char))
    (define char-ready? (reading-text (port) (ready? port)))
    (define read-line (reading-text (port) (take-line port) %take-line!))
    (define read-u8 (reading-bytes (port) (take port)))
    (define peek-u8 (reading-bytes (port) (peek port)))
    (define u8-ready? (reading-bytes (port) (ready? port)))

    ;; The window may serve once the line feed after a return is out of the way.
    (define (take-line port)
      (cond-expand (large (settle! port)) (else))
      (%windowed %take-line! port (gather-line port)))

    ;; Printable ASCII from the console takes a short cut, which is quick enough for a UART.
    (define (gather-line port)
      (define (next chars count)
        (if (or port console-held (%console-holds-byte?)) (any chars count) (plain chars count)))
      (define (plain chars count)
        (let ((byte (%console-byte)))
          (if (and (%> byte 31) (%< byte 128))
              (plain (cons (%integer->char byte) chars) (%add count 1))
              (begin (%console-put-back! byte) (any chars count)))))
      (define (any chars count)
        (let ((char (take port)))
          (cond ((not (ends-line? char port)) (next (cons char chars) (%add count 1)))
                ((and (eof-object? char) (null? chars)) char)
                (else (reversed->string chars count)))))
      (next '() 0))

    (define (ends-line? char port)
      (when (eq? char #\return) (hold! port #t))
      (or (eof-object? char) (eq? char #\newline) (eq? char #\return)))

    (define (reversed->string chars count)
      (let ((text (%make-string count #\space)))
        (let fill ((chars chars) (index (%subtract count 1)))
          (cond ((pair? chars)
                 (%string-set! text index (%car chars))
                 (fill (%cdr chars) (%subtract index 1)))
                (else text)))))

    ;; What had come of a line on the console when the time ran out, newest first.
    (define partial-line '())

    ;; Reads a line from the console, or gives #f as soon as (wait) does.
    (define (%read-line-while wait)
      (let ((before partial-line))
        (set! partial-line '())
        (let loop ((chars before))
          (if (wait)
              (let ((char (take #f)))
                (cond ((not (ends-line? char #f)) (loop (cons char chars)))
                      ((and (eof-object? char) (null? chars)) char)
                      (else (reversed->string chars (length chars)))))
              (begin (set! partial-line chars) #f)))))

    (define (%console-char-ready?) (ready? #f))

    ;; Up to `count` items as an array, or the end of the file if that comes first.
    (define (take-array count port list->array)
      (let loop ((left count) (items '()))
        (let ((item (and (%> left 0) (take port))))
          (cond ((and item (not (eof-object? item))) (loop (%subtract left 1) (cons item items)))
                ((and item (null? items)) item)
                (else (list->array (reverse items)))))))

    (define read-string (reading-text (count port) (take-array count port list->string)))

    (define read-bytevector (reading-bytes (count port) (take-array count port %list->bytevector)))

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
