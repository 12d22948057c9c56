;;; A serial terminal as two ports, with echo, backspace and Ctrl-C.

(define-library (terminal)
  (export screen open-keyboard set-prompt! interrupted?)
  (import (scheme base) (scheme write) (smidge board) (smidge ports))
  (begin
    (define control-c 3)
    (define line-feed 10)
    (define return 13)
    (define longest-line 160)

    (define (send byte)
      (when (= byte line-feed) (serial-write return))
      (serial-write byte))

    (define screen (utf8-port (make-binary-output-port send)))

    ;; The keys that were typed while a form ran, oldest first.
    (define typed-ahead '())
    (define last-wait 0)

    ;; Keys that do not fit wait in the UART, unless the form has run for so long that one of them
    ;; may be meant to stop it.
    (define (interrupted?)
      (let ((room? (< (length typed-ahead) 32)))
        (and (or room? (> (ticks-between last-wait $tick) 2000))
             (serial-ready?)
             (let ((key (serial-read)))
               (cond ((= key control-c) (set! typed-ahead '()) #t)
                     ((< key 0) #f)
                     (else (when room? (set! typed-ahead (append typed-ahead (list key))))
                           (interrupted?)))))))

    (define previous-key 0)

    ;; The next key; a line may end in CR, LF or both, and ends in LF here.
    (define (next-key)
      (let ((key (if (null? typed-ahead) (serial-read) (car typed-ahead)))
            (after-return? (= previous-key return)))
        (unless (null? typed-ahead) (set! typed-ahead (cdr typed-ahead)))
        (set! previous-key key)
        (set! last-wait $tick)
        (cond ((= key return) line-feed)
              ((and (= key line-feed) after-return?) (next-key))
              (else key))))

    (define prompt "")
    (define (set-prompt! text) (set! prompt text))

    ;; The bytes of the next line, or none at the end of the input. A long line comes in parts.
    (define (edit-line cancel)
      (let loop ((bytes '()) (count 0))
        (let ((key (next-key)))
          (case key
            ((-1) (reverse bytes))
            ((3) (cancel))
            ((8 127) (loop (rub-out bytes) count))
            (else (send key)
                  (if (or (= key line-feed) (= count longest-line))
                      (reverse (cons key bytes))
                      (loop (cons key bytes) (+ count 1))))))))

    ;; Takes back a character, with the UTF-8 bytes that continue it.
    (define (rub-out bytes)
      (cond ((null? bytes) bytes)
            ((<= #x80 (car bytes) #xbf) (rub-out (cdr bytes)))
            (else (display "\b \b" screen) (cdr bytes))))

    ;; A port of the lines that are typed. Ctrl-C calls `cancel`, which must not return.
    (define (open-keyboard cancel)
      (define line '())
      (define last-byte line-feed)
      (define (next-byte)
        (when (null? line)
          (when (= last-byte line-feed) (display prompt screen))
          (set! line (edit-line cancel))
          (when (and (> (length line) 1) (string=? prompt "> ")) (set! prompt "  ")))
        (cond ((null? line) (eof-object))
              (else (set! last-byte (car line))
                    (set! line (cdr line))
                    last-byte)))
      (utf8-port (make-binary-input-port next-byte)))))
