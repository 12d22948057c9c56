;;; Microscheme's pins, serial port and pauses, over the standard SVCs, so they work on any board.
(define-library (microscheme avr)
  (import (scheme base) (only (smidge board) sleep-ms sleep-us)
          (rename (smidge primitives) (analog-read read-channel) (analog-write write-duty)
                  (serial-read read-byte) (serial-write write-byte)))
  (export (rename sleep-ms pause) (rename sleep-us micropause)
          serial-init serial-write serial-send serial-read
          (rename serial-ready? serial-available)
          set-ddr set-pin input output high low toggle input? output? high? low?
          analog-init analog-read analog-write
          (rename peek register-state) set-register-state digital-state set-digital-state
          arduino-ports arduino-pins)
  (include "pins.scm" "registers.scm")
  (begin
    (define (serial-init hundreds-of-baud) (serial-begin (* hundreds-of-baud 100)))

    (define (serial-write value)
      (write-byte (%and (if (char? value) (char->integer value) value) 255))
      value)

    (define (serial-send word)
      (serial-write (if (char? word) 0 (%shift word -8)))
      (serial-write word))

    ;; Once the simulator's input has ended, waiting for more could only hang.
    (define (serial-read)
      (let ((byte (read-byte)))
        (if (< byte 0) (%exit 0) (integer->char byte))))))
