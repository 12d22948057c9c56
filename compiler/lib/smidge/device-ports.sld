;;; Binary ports over the UART, an I2C device and the chip's memory. `utf8-port` makes one textual.
(define-library (smidge device-ports)
  (import (scheme base) (smidge board) (smidge ports))
  (export open-uart-input-port open-uart-output-port open-i2c-input-port open-i2c-output-port
          open-memory-input-port open-memory-output-port)
  (begin
    (define (open-uart-input-port)
      (make-binary-input-port (lambda ()
                                (let ((byte (serial-read))) (if (< byte 0) (eof-object) byte)))
                              serial-ready?))

    (define (open-uart-output-port) (make-binary-output-port serial-write))

    (define (open-i2c-input-port address)
      (make-binary-input-port (lambda () (bytevector-u8-ref (i2c-read address 1) 0))))

    ;; What is written between two flushes is one transfer.
    (define (open-i2c-output-port address)
      (let ((pending '()))
        (define (flush)
          (when (pair? pending)
            (let ((bytes (apply bytevector (reverse pending))))
              (set! pending '())
              (i2c-write address bytes))))
        (make-binary-output-port (lambda (byte) (set! pending (cons byte pending))) flush flush)))

    ;; A thunk that gives each address of a region in turn, and then #f.
    (define (addresses next count)
      (lambda ()
        (and (> count 0)
             (begin (set! count (- count 1)) (set! next (+ next 1)) (- next 1)))))

    (define (open-memory-input-port start count)
      (let ((next (addresses start count)))
        (make-binary-input-port (lambda ()
                                  (let ((address (next)))
                                    (if address (peek address) (eof-object)))))))

    (define (open-memory-output-port start count)
      (let ((next (addresses start count)))
        (make-binary-output-port (lambda (byte) (poke (or (next) (error "port is full")) byte)))))))
