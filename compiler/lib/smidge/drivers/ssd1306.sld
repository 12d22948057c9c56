;;; An OLED display with the SSD1306 controller, on the I2C bus, with no frame buffer needed.
;;;
;;; A byte of its memory is a column of eight pixels in one row of text, with the lowest bit at the
;;; top. That memory cannot be read over I2C. So to keep what shares a byte with a new line, the driver
;;; works the byte out from the latest lines, or takes it from a frame buffer if it was given one.
(define-library (smidge drivers ssd1306)
  (import (scheme base) (scheme case-lambda) (smidge board) (smidge internal drivers)
          (smidge internal font) (only (smidge internal decimals) %put-decimals))
  (export make-ssd1306 ssd1306? ssd1306-clear! ssd1306-move! ssd1306-write! ssd1306-write-large!
          ssd1306-pixel! ssd1306-line! ssd1306-buffer! ssd1306-contrast! ssd1306-invert!
          ssd1306-power! ssd1306-command!)
  (begin
    ;; `x` and `row` are the cursor. `lines` are the latest, newest first, and `frame` may be #f.
    (define-record-type ssd1306
      (new-ssd1306 address rows x row lines frame)
      ssd1306?
      (address screen-address)
      (rows screen-rows)
      (x screen-x set-x!)
      (row screen-row set-row!)
      (lines screen-lines set-lines!)
      (frame screen-frame set-frame!))

    (define width 128)

    ;; A first byte of 0 means that commands follow.
    (define (send! screen bytes)
      (%transfer "ssd1306: no answer at" (screen-address screen) bytes #u8()))

    (define (ssd1306-command! screen byte) (send! screen (bytevector 0 byte)))

    ;; The commands: off; the number of lines and their wiring; the usual clock; no offset, start line
    ;; or scrolling; the charge pump; addresses by rows; upright; and pixels as the memory has them.
    (define make-ssd1306
      (case-lambda
        (() (make-ssd1306 64 #x3c))
        ((height) (make-ssd1306 height #x3c))
        ((height address)
         (let ((screen (new-ssd1306 address (quotient height 8) 0 0 '() #f)))
           (send! screen (case height
                           ((64) #u8(0 #xae #xa8 63 #xda #x12))
                           ((32) #u8(0 #xae #xa8 31 #xda #x02))
                           (else (error "ssd1306: the height is 32 or 64, not" height))))
           (send! screen #u8(0 #xd5 #x80 #xd3 0 #x40 #x2e #x8d #x14 #x20 2 #xa1 #xc8 #xa4 #xa6))
           (ssd1306-clear! screen)
           (send! screen #u8(0 #xaf))
           screen))))

    ;; Sets `count` bytes of a row from `x` on. In the header, #x80 comes before each of the three
    ;; commands that say where, and #x40 before the data.
    (define (put! screen x row count byte-at)
      (let ((packet (make-bytevector (+ count 7) #x80)) (frame (screen-frame screen)))
        (bytevector-u8-set! packet 1 (+ #xb0 row))
        (bytevector-u8-set! packet 3 (remainder x 16))
        (bytevector-u8-set! packet 5 (+ #x10 (quotient x 16)))
        (bytevector-u8-set! packet 6 #x40)
        (do ((index 0 (+ index 1))) ((= index count) (send! screen packet))
          (let ((byte (byte-at index)))
            (bytevector-u8-set! packet (+ index 7) byte)
            (when frame (bytevector-u8-set! frame (+ (* row width) x index) byte))))))

    (define (ssd1306-clear! screen)
      (do ((part 0 (+ part 1))) ((= part (* (screen-rows screen) 8)))
        (put! screen (* (remainder part 8) 16) (quotient part 8) 16 (lambda (index) 0)))
      (set-lines! screen '())
      (set-x! screen 0)
      (set-row! screen 0))

    (define (ssd1306-buffer! screen)
      (set-frame! screen (make-bytevector (* (screen-rows screen) width) 0))
      (ssd1306-clear! screen))

    (define (ssd1306-power! screen on?) (ssd1306-command! screen (if (%true? on?) #xaf #xae)))
    (define (ssd1306-invert! screen on?) (ssd1306-command! screen (if (%true? on?) #xa7 #xa6)))
    (define (ssd1306-contrast! screen level) (send! screen (bytevector 0 #x81 (%whole level)))))
  (include "ssd1306/text.scm" "ssd1306/lines.scm"))
