;;; A character LCD with the HD44780 controller, on four data lines, with its R/W pin grounded.
;;;
;;; The busy flag cannot be read, so each command is given the time that the data sheet allows it.
(define-library (smidge drivers hd44780)
  (import (scheme base) (smidge board))
  (export make-lcd lcd? lcd-clear! lcd-move! lcd-write! lcd-cursor! lcd-define-char! lcd-command!)
  (begin
    (define-record-type lcd
      (new-lcd select enable data)
      lcd?
      (select lcd-select)
      (enable lcd-enable)
      (data lcd-data))

    (define clear-display #x01)
    (define move-right #x06)
    (define display-on #x0c)
    (define four-bits-two-lines #x28)
    (define set-pattern-address #x40)
    (define set-text-address #x80)

    (define (send-nibble! lcd nibble)
      (digital-write (lcd-enable lcd) #t)
      (do ((pins (lcd-data lcd) (cdr pins)) (bits nibble (arithmetic-shift bits -1)))
          ((null? pins))
        (digital-write (car pins) (bitwise-and bits 1)))
      (digital-write (lcd-enable lcd) #f))

    (define (send! lcd data? byte)
      (digital-write (lcd-select lcd) data?)
      (send-nibble! lcd (arithmetic-shift byte -4))
      (send-nibble! lcd byte)
      (sleep-us 50))

    (define (lcd-command! lcd byte) (send! lcd #f byte))

    ;; Three nibbles of 3 put the controller in eight-bit mode whatever state a reset left it in.
    (define (make-lcd select enable d4 d5 d6 d7)
      (let ((lcd (new-lcd select enable (list d4 d5 d6 d7))))
        (for-each (lambda (pin) (pin-mode pin output) (digital-write pin #f))
                  (cons select (cons enable (lcd-data lcd))))
        (sleep-ms 50)
        (for-each (lambda (nibble) (send-nibble! lcd nibble) (sleep-ms 6)) '(3 3 3 2))
        (lcd-command! lcd four-bits-two-lines)
        (lcd-command! lcd display-on)
        (lcd-command! lcd move-right)
        (lcd-clear! lcd)
        lcd))

    (define (lcd-clear! lcd)
      (lcd-command! lcd clear-display)
      (sleep-ms 4))

    ;; On a 20 by 4 display, rows 2 and 3 continue rows 0 and 1.
    (define (lcd-move! lcd column row)
      (lcd-command! lcd (+ set-text-address (bytevector-u8-ref #u8(0 64 20 84) row) column)))

    (define (write-char! lcd char)
      (send! lcd #t (char->integer (if (< (char->integer char) 256) char #\?))))

    (define (lcd-write! lcd item)
      (if (char? item)
          (write-char! lcd item)
          (string-for-each (lambda (char) (write-char! lcd char))
                           (if (string? item) item (number->string item)))))

    (define (lcd-cursor! lcd underline? blink?)
      (lcd-command! lcd (+ display-on (if underline? 2 0) (if blink? 1 0))))

    ;; It leaves the cursor at the top left, since writing must go back to the text.
    (define (lcd-define-char! lcd code rows)
      (unless (<= 0 code 7) (error "no such character" code))
      (lcd-command! lcd (+ set-pattern-address (* code 8)))
      (do ((row 0 (+ row 1))) ((= row 8)) (send! lcd #t (bytevector-u8-ref rows row)))
      (lcd-command! lcd set-text-address))))
