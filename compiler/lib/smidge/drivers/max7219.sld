;;; An 8 by 8 LED matrix or eight seven-segment digits behind a MAX7219, on any three pins.
(define-library (smidge drivers max7219)
  (import (scheme base) (smidge board))
  (export make-max7219 max7219? max7219-send! max7219-clear! max7219-intensity! max7219-row!
          max7219-show! max7219-number!)
  (begin
    (define-record-type max7219
      (new-max7219 data clock load)
      max7219?
      (data max7219-data)
      (clock max7219-clock)
      (load max7219-load))

    (define intensity 10)

    ;; Registers and their values: no test, no decoding, eight digits, half brightness, running.
    (define start-up #u8(15 0 9 0 11 7 10 7 12 1))

    ;; The segments of 0 to 9, and of a minus sign.
    (define digits #u8(#x7e #x30 #x6d #x79 #x33 #x5b #x5f #x70 #x7f #x7b))
    (define minus 1)

    (define (max7219-send! chip register value)
      (digital-write (max7219-load chip) #f)
      (shift-out (max7219-data chip) (max7219-clock chip) register)
      (shift-out (max7219-data chip) (max7219-clock chip) value)
      (digital-write (max7219-load chip) #t))

    (define (make-max7219 data clock load)
      (let ((chip (new-max7219 data clock load)))
        (for-each (lambda (pin) (pin-mode pin output) (digital-write pin #f))
                  (list data clock load))
        (max7219-clear! chip)
        (do ((i 0 (+ i 2)))
            ((= i (bytevector-length start-up)) chip)
          (max7219-send! chip (bytevector-u8-ref start-up i)
                         (bytevector-u8-ref start-up (+ i 1))))))

    (define (max7219-intensity! chip level)
      (unless (<= 0 level 15) (error "no such intensity" level))
      (max7219-send! chip intensity level))

    (define (max7219-row! chip row bits)
      (unless (<= 0 row 7) (error "no such row" row))
      (max7219-send! chip (+ row 1) bits))

    (define (max7219-show! chip rows)
      (do ((row 0 (+ row 1))) ((= row 8)) (max7219-row! chip row (bytevector-u8-ref rows row))))

    (define (max7219-clear! chip) (max7219-show! chip (make-bytevector 8 0)))

    ;; Row 0 is the rightmost digit. A number that is too long fails before the display changes.
    (define (max7219-number! chip n)
      (let ((rows (make-bytevector 8 0)))
        (let next ((rest (abs n)) (row 0))
          (bytevector-u8-set! rows row (bytevector-u8-ref digits (remainder rest 10)))
          (cond ((>= rest 10) (next (quotient rest 10) (+ row 1)))
                ((< n 0) (bytevector-u8-set! rows (+ row 1) minus))))
        (max7219-show! chip rows)))))
