;;; UTF-8, for bytevectors and for text over a binary port. A malformed sequence reads as U+FFFD.
(define-library (smidge internal utf8)
  (import (scheme base) (smidge primitives) (smidge internal ports) (smidge internal arrays)
          (smidge internal bytevectors))
  (export utf8-port utf8->string string->utf8 (rename decode %decode-utf8))
  (begin
    (define (encode char put-byte)
      (let ((code (char->integer char)))
        (if (%< code #x80)
            (put-byte code)
            ;; Each byte after the first takes six bits, and leaves the first one bit less.
            (let split ((code code) (room #x40))
              (if (%< code room)
                  (put-byte (%add code (%subtract 256 (%add room room))))
                  (begin (split (%shift code -6) (%shift room -1))
                         (put-byte (%add #x80 (%and code #x3f)))))))))

    ;; `peek` gives the next byte and `take` takes it; at the end both give what is not an integer.
    (define (decode peek take)
      (let ((first (take)))
        (cond ((not (%integer? first)) first)
              ((%< first #x80) (integer->char first))
              ((or (%< first #xc2) (%> first #xf4)) #\xfffd)
              (else
               (let join ((code first) (flag #x40) (least #x4))
                 (if (%= (%and code flag) 0)
                     (scalar (%and code (%subtract flag 1)) least)
                     (let ((byte (peek)))
                       (if (and (%integer? byte) (%= (%and byte #xc0) #x80))
                           (join (%add (%shift code 6) (%and (take) #x3f))
                                 (%shift flag 5)
                                 flag)
                           #\xfffd))))))))

    ;; `least` is the lowest code that needs as many bytes as this one took.
    (define (scalar code least)
      (if (or (%< code least) (%> code #x10ffff) (%= (%shift code -11) #x1b))
          #\xfffd
          (integer->char code)))

    (define (utf8-port bytes)
      (%make-port (input-port? bytes)
                  #t
                  (if (input-port? bytes) (decoder bytes) (encoder bytes))
                  (if (input-port? bytes) (lambda () (u8-ready? bytes)) (%port-sync bytes))
                  (lambda () (close-port bytes))
                  bytes
                  #f
                  #f))

    (define (decoder bytes)
      (let ((peek (lambda () (peek-u8 bytes)))
            (take (lambda () (read-u8 bytes))))
        (lambda () (decode peek take))))

    (define (encoder bytes)
      (let ((put-byte (lambda (byte) (write-u8 byte bytes))))
        (lambda (char) (encode char put-byte))))

    (define utf8->string
      (%with-range utf8->string (bytes) (bytevector-length bytes start end)
        (let* ((index start)
               (peek (lambda () (and (%< index end) (bytevector-u8-ref bytes index))))
               (take (lambda () (let ((byte (peek))) (set! index (%add index 1)) byte))))
          (do ((chars '() (cons (decode peek take) chars)))
              ((%>= index end) (list->string (reverse chars)))))))

    (define string->utf8
      (%with-range string->utf8 (text) (string-length text start end)
        (let* ((bytes '())
               (put-byte (lambda (byte) (set! bytes (cons byte bytes)))))
          (%do-range (index start end) (encode (string-ref text index) put-byte))
          (%list->bytevector (reverse bytes)))))))
