;;; The hardware, under the same names on every board. The compiler adds the board's registers and
;;; SVCs to these exports.
(define-library (smidge board)
  (import (smidge internal binary) (only (smidge internal core) %led-pin %callback))
  (re-export (smidge internal bitwise)
             (only (smidge internal number-reader) string->integer)
             (only (smidge internal clock) sleep-ms sleep-until sleep-us ticks-after ticks-between)
             (only (smidge internal signals) tone no-tone pulse-in)
             (only (smidge internal events)
                   attach-int detach-int attach-timer detach-timer without-interrupts))
  (export input output input-pullup change falling rising led-builtin
          digital-toggle shift-out i2c-write i2c-read spi-exchange export-procedure)
  (begin
    (define input 0)
    (define output 1)
    (define input-pullup 2)

    (define change 1)
    (define falling 2)
    (define rising 3)

    (define led-builtin (%led-pin))

    (define (digital-toggle pin) (digital-write pin (not (digital-read pin))))

    ;; The highest bit goes first, and is valid when the clock rises.
    (define (shift-out data clock byte)
      (do ((bit 128 (%shift bit -1)))
          ((eq? bit 0))
        (digital-write data (%and byte bit))
        (digital-write clock #t)
        (digital-write clock #f)))

    (define (i2c-write address bytes) (i2c-transfer address bytes (%make-bytevector 0 0)))

    (define i2c-read
      (case-lambda
        ((address count) (i2c-read address count #u8()))
        ((address count request)
         (let ((answer (%make-bytevector count 0)))
           (i2c-transfer address request answer)
           answer))))

    (define (spi-exchange bytes)
      (do ((answer (%make-bytevector (%bytevector-length bytes) 0)) (i 0 (+ i 1)))
          ((= i (%bytevector-length bytes)) answer)
        (%bytevector-set! answer i (spi-transfer (%bytevector-ref bytes i)))))

    (define-syntax export-procedure
      (syntax-rules ()
        ((_ slot procedure) (%set-handler! (%callback slot) procedure))))))
