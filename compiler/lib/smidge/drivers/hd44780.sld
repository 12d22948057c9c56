;;; A character LCD with the HD44780 controller, on four data lines with its R/W pin grounded, or behind
;;; a PCF8574 on the I2C bus.
;;;
;;; The busy flag cannot be read, so each command is given the time that the data sheet allows it.
(define-library (smidge drivers hd44780)
  (import (scheme base) (scheme case-lambda) (smidge board) (smidge internal drivers)
          (only (smidge internal decimals) %put-decimals))
  (export make-lcd make-lcd-i2c lcd? lcd-clear! lcd-move! lcd-write! lcd-cursor! lcd-define-char!
          lcd-command! lcd-backlight!)
  (begin
    ;; `strobe` takes the LCD, whether a nibble is data, and the nibble. `light` is the PCF8574's bit
    ;; for the backlight, or 0.
    (define-record-type lcd
      (new-lcd strobe light)
      lcd?
      (strobe lcd-strobe)
      (light lcd-light set-light!))

    (define clear-display #x01)
    (define move-right #x06)
    (define display-on #x0c)
    (define four-bits-two-lines #x28)
    (define set-pattern-address #x40)
    (define set-text-address #x80)

    (define (send! lcd data? byte)
      ((lcd-strobe lcd) lcd data? (arithmetic-shift byte -4))
      ((lcd-strobe lcd) lcd data? byte)
      (sleep-us 50))

    ;; Clearing and going home, the commands below 4, take 1.52 ms, or 2.2 on a slow controller.
    (define (lcd-command! lcd byte)
      (send! lcd #f byte)
      (when (< byte 4) (sleep-ms 4)))

    ;; Three nibbles of 3 put the controller in eight-bit mode whatever state a reset left it in.
    (define (start strobe)
      (let ((lcd (new-lcd strobe backlight)))
        (sleep-ms 50)
        (for-each (lambda (nibble) (strobe lcd #f nibble) (sleep-ms 6)) '(3 3 3 2))
        (lcd-command! lcd four-bits-two-lines)
        (lcd-command! lcd display-on)
        (lcd-command! lcd move-right)
        (lcd-clear! lcd)
        lcd))

    (define (make-lcd select enable d4 d5 d6 d7)
      (let ((data (list d4 d5 d6 d7)))
        (for-each (lambda (pin) (pin-mode pin output) (digital-write pin #f))
                  (cons select (cons enable data)))
        (start (lambda (lcd data? nibble)
                 (digital-write select data?)
                 (digital-write enable #t)
                 (do ((pins data (cdr pins)) (bits nibble (arithmetic-shift bits -1))) ((null? pins))
                   (digital-write (car pins) (bitwise-and bits 1)))
                 (digital-write enable #f)))))

    ;; The PCF8574's port has RS on bit 0, then R/W, E and the backlight, and D4 to D7 above those.
    (define enable-bit 4)
    (define backlight 8)

    ;; RS must be steady before E rises, so a nibble takes three bytes.
    (define make-lcd-i2c
      (case-lambda
        (() (make-lcd-i2c #x27))
        ((address)
         (start (lambda (lcd data? nibble)
                  (let* ((port (+ (* (bitwise-and nibble 15) 16) (lcd-light lcd) (if data? 1 0)))
                         (bytes (make-bytevector 3 port)))
                    (bytevector-u8-set! bytes 1 (+ port enable-bit))
                    (%transfer "lcd: no answer at" address bytes #u8())))))))

    ;; The bit goes out with any command, and this one changes nothing else.
    (define (lcd-backlight! lcd on?)
      (set-light! lcd (if (%true? on?) backlight 0))
      (lcd-command! lcd four-bits-two-lines))

    (define (lcd-clear! lcd) (lcd-command! lcd clear-display))

    ;; On a 20 by 4 display, rows 2 and 3 continue rows 0 and 1.
    (define (lcd-move! lcd column row)
      (lcd-command! lcd (+ set-text-address (bytevector-u8-ref #u8(0 64 20 84) row) column)))

    (define (write-char! lcd char)
      (send! lcd #t (char->integer (if (< (char->integer char) 256) char #\?))))

    (define lcd-write!
      (case-lambda
        ((lcd item) (%put-item item (lambda (char) (write-char! lcd char))))
        ((lcd number places) (%put-decimals number places (lambda (item) (lcd-write! lcd item))))))

    (define (lcd-cursor! lcd underline? blink?)
      (lcd-command! lcd (+ display-on (if (%true? underline?) 2 0) (if (%true? blink?) 1 0))))

    ;; It leaves the cursor at the top left, since writing must go back to the text.
    (define (lcd-define-char! lcd code rows)
      (unless (<= 0 code 7) (error "no such character" code))
      (lcd-command! lcd (+ set-pattern-address (* code 8)))
      (do ((row 0 (+ row 1))) ((= row 8)) (send! lcd #t (bytevector-u8-ref rows row)))
      (lcd-command! lcd set-text-address))))
