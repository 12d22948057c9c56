;;; Data as bytes that are the same on every board: in a bytevector, on a port or in the settings.
(define-library (smidge pack)
  (import (smidge internal binary) (smidge internal packing)
          (only (scheme base) eof-object? peek-u8 read-u8 write-bytevector))
  (re-export (only (smidge internal settings) save-settings! load-settings))
  (export (rename %pack pack) unpack write-packed read-packed)
  (begin
    (define (unpack bytes)
      (let* ((index -1)
             (datum (%read-packed (lambda ()
                                    (set! index (+ index 1))
                                    (%bytevector-ref bytes index)))))
        (if (= (+ index 1) (%bytevector-length bytes)) datum (%damaged))))

    ;; Packed first, so that a datum that cannot be packed leaves nothing on the port.
    (define (write-packed datum port) (write-bytevector (%pack datum) port))

    (define (read-packed port)
      (let ((first (peek-u8 port)))
        (if (eof-object? first)
            first
            (%read-packed (lambda ()
                            (let ((byte (read-u8 port)))
                              (if (eof-object? byte) (%damaged) byte)))))))))
