;;; Unpacks the UART's input. Whatever is accepted must pack to bytes that pack back to themselves.
(import (smidge pack))

(define (input)
  (let loop ((bytes '()))
    (let ((byte (serial-read)))
      (if (< byte 0) (apply bytevector (reverse bytes)) (loop (cons byte bytes))))))

(define (repacked bytes) (pack (unpack bytes)))

(define accepted (guard (error ((error-object? error) #f)) (list (unpack (input)))))

(when accepted
  (let ((bytes (pack (car accepted))))
    (unless (equal? bytes (repacked bytes)) (exit 1))))
