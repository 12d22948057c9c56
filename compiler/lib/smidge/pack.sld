;;; Data as bytes that are the same on every board: in a bytevector, on a port or in the settings.
(define-library (smidge pack)
  (import (smidge internal binary) (smidge internal packing)
          (only (scheme base) eof-object? peek-u8 read-u8 write-bytevector))
  (export pack unpack write-packed read-packed save-settings! load-settings)
  (begin
    (define (pack datum)
      (let ((bytes (%make-bytevector (%packed-size datum) 0)) (index -1))
        (%write-packed datum (lambda (byte)
                               (set! index (+ index 1))
                               (%bytevector-set! bytes index byte)))
        bytes))

    (define (unpack bytes)
      (let* ((index -1)
             (datum (%read-packed (lambda ()
                                    (set! index (+ index 1))
                                    (%bytevector-ref bytes index)))))
        (if (= (+ index 1) (%bytevector-length bytes)) datum (%damaged))))

    ;; Packed first, so that a datum that cannot be packed leaves nothing on the port.
    (define (write-packed datum port) (write-bytevector (pack datum) port))

    (define (read-packed port)
      (let ((first (peek-u8 port)))
        (if (eof-object? first)
            first
            (%read-packed (lambda ()
                            (let ((byte (read-u8 port)))
                              (if (eof-object? byte) (%damaged) byte)))))))

    ;; No packed datum starts with it.
    (define blank 255)

    ;; The last byte is read first, which fails if it does not fit. The first is blank while any
    ;; other changes, so a power cut leaves no mixture of two data.
    (define (save-settings! datum)
      (let ((bytes (pack datum)))
        (do ((i (- (%bytevector-length bytes) 1) (- i 1)))
            ((< i 0))
          (unless (eq? (setting-ref i) (%bytevector-ref bytes i))
            (setting-set! 0 blank)
            (setting-set! i (%bytevector-ref bytes i))))))

    (define (load-settings default)
      (if (eq? (setting-ref 0) blank)
          default
          (let ((index -1))
            (%read-packed (lambda () (set! index (+ index 1)) (setting-ref index))))))))
