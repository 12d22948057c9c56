;;; The display and buttons of the first micro:bit.
;;;
;;; The 25 LEDs are wired as three rows by nine columns. Timer 1 lights the rows in turn while any LED
;;; is on.
(define-library (smidge drivers microbit)
  (import (scheme base) (smidge board) (only (smidge internal signals) %true?)
          (only (smidge internal clock) %whole))
  (export microbit-pixel! microbit-show! microbit-clear! microbit-scroll!
          microbit-button-a? microbit-button-b?)
  (begin
    (define first-row 13)
    (define first-column 4)

    ;; For each LED from the top left, its wire's row times 16 plus its column.
    (define wires
      #u8(#x00 #x13 #x01 #x14 #x02
          #x23 #x24 #x25 #x26 #x27
          #x11 #x08 #x12 #x28 #x10
          #x07 #x06 #x05 #x04 #x03
          #x22 #x16 #x20 #x15 #x21))

    ;; For each row of wires, a bit for each column whose LED is on.
    (define lit (make-vector 3 0))

    ;; The row that is high, or #f while the display is off.
    (define row #f)

    (define (next-row!)
      (digital-write (+ first-row row) #f)
      (set! row (remainder (+ row 1) 3))
      (do ((column 0 (+ column 1)) (bits (vector-ref lit row) (quotient bits 2))) ((= column 9))
        (digital-write (+ first-column column) (even? bits)))
      (digital-write (+ first-row row) #t))

    (define (start!)
      (do ((pin first-column (+ pin 1))) ((= pin (+ first-row 3)))
        (digital-write pin (< pin first-row))
        (pin-mode pin output))
      (set! row 0)
      (attach-timer 1 next-row! 4))

    (define (microbit-clear!)
      (vector-fill! lit 0)
      (when row
        (detach-timer 1)
        (digital-write (+ first-row row) #f)
        (set! row #f)))

    (define (microbit-pixel! x y on?)
      (unless (and (<= 0 x 4) (<= 0 y 4)) (error "microbit: there is no pixel at" x y))
      (let* ((wire (bytevector-u8-ref wires (+ (* (%whole y) 5) (%whole x))))
             (bit (arithmetic-shift 1 (remainder wire 16)))
             (with (bitwise-ior (vector-ref lit (quotient wire 16)) bit)))
        (vector-set! lit (quotient wire 16) (if (%true? on?) with (- with bit)))
        (unless row (start!))))

    (define (paint! on?)
      (do ((y 0 (+ y 1))) ((= y 5))
        (do ((x 0 (+ x 1))) ((= x 5))
          (microbit-pixel! x y (on? x y)))))

    (define (microbit-show! picture)
      (unless (= (string-length picture) 29)
        (error "microbit: a picture is five rows of five, with a character between rows" picture))
      (paint! (lambda (x y) (not (memv (string-ref picture (+ (* y 6) x)) '(#\. #\0 #\space))))))

    ;; Each character is three LEDs wide. Its octal digits are its rows, from the top.
    (define characters "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ .,!-+:=%/'")
    (define shapes
      #(#o75557 #o26227 #o61247 #o61216 #o55711 #o74616 #o34757 #o71222 #o75757 #o75716
        #o25755 #o65656 #o34443 #o65556 #o74647 #o74644 #o34553 #o55755 #o72227 #o11152
        #o56465 #o44447 #o57755 #o65555 #o25552 #o65644 #o25563 #o65655 #o34216 #o72222
        #o55557 #o55552 #o55775 #o55255 #o55222 #o71247
        0 #o00002 #o00024 #o22202 #o00700 #o02720 #o02020 #o07070 #o51245 #o11244 #o22000))
    (define question-mark #o61202)

    (define (shape-of character)
      (let* ((code (char->integer character)) (capital (if (<= 97 code 122) (- code 32) code)))
        (let search ((i 0))
          (cond ((= i (string-length characters)) question-mark)
                ((= (char->integer (string-ref characters i)) capital) (vector-ref shapes i))
                (else (search (+ i 1)))))))

    ;; The text moves a column to the left every 120 ms, with an empty one after each character.
    (define (microbit-scroll! text)
      (let ((rows (make-vector 5 0)))
        (define (enter! shape)
          (do ((column 3 (- column 1))) ((< column 0))
            (do ((y 0 (+ y 1))) ((= y 5))
              (let ((bits (* 2 (bitwise-and (arithmetic-shift shape (* 3 (- y 4))) 7))))
                (vector-set! rows y (+ (* 2 (remainder (vector-ref rows y) 16))
                                       (bitwise-and (arithmetic-shift bits (- column)) 1)))))
            (paint! (lambda (x y) (odd? (arithmetic-shift (vector-ref rows y) (- x 4)))))
            (sleep-ms 120)))
        (string-for-each (lambda (character) (enter! (shape-of character))) text)
        (enter! 0)
        (microbit-clear!)))

    (define (down? pin)
      (pin-mode pin input-pullup)
      (not (digital-read pin)))

    (define (microbit-button-a?) (down? 17))
    (define (microbit-button-b?) (down? 26))))
