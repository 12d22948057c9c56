;;; The DS3231 real-time clock, on the I2C bus. Its registers hold two decimal digits each.
(define-library (smidge drivers ds3231)
  (import (scheme base) (smidge board) (smidge internal drivers))
  (export make-ds3231 ds3231? ds3231-time ds3231-text ds3231-weekday ds3231-set-time!
          ds3231-stopped? ds3231-temperature ds3231-set-alarm! ds3231-alarm?)
  (begin
    (define-record-type ds3231 (new-ds3231 address) ds3231? (address ds3231-address))

    (define silence "ds3231: no answer at")
    (define (registers clock first count) (%registers silence (ds3231-address clock) first count))
    (define (register clock number) (bytevector-u8-ref (registers clock number 1) 0))
    (define (send! clock bytes) (%transfer silence (ds3231-address clock) bytes #u8()))

    (define first-alarm 7)
    (define control 14)
    (define status 15)
    (define temperature 17)

    ;; Bits of the status. Writing 1 to an alarm's flag leaves it as it is.
    (define stopped #x80)
    (define rang #x01)
    (define alarm-flags #x03)

    (define (flag? clock bit) (> (bitwise-and (register clock status) bit) 0))

    (define (clear-flag! clock bit)
      (let ((bits (bitwise-ior (register clock status) alarm-flags)))
        (send! clock (bytevector status (bitwise-and bits (- 255 bit))))))

    (define (make-ds3231)
      (let ((clock (new-ds3231 #x68)))
        (register clock status)
        clock))

    (define (decode digits) (- digits (* (quotient digits 16) 6)))

    (define (encode number least most)
      (let ((number (%whole number)))
        (unless (<= least number most) (error "ds3231: no date or time has" number))
        (+ number (* (quotient number 10) 6))))

    ;; Another program may have left the clock counting twelve hours: bit 6 says so, and bit 5 is PM.
    (define (decode-hour bits)
      (if (< bits #x40)
          (decode bits)
          (+ (remainder (decode (bitwise-and bits #x1f)) 12) (if (< bits #x60) 0 12))))

    (define (ds3231-time clock)
      (let ((bytes (registers clock 0 7)))
        (define (field index) (decode (bitwise-and (bytevector-u8-ref bytes index) #x7f)))
        (list (+ 2000 (decode (bytevector-u8-ref bytes 6))) (field 5) (field 4)
              (decode-hour (bytevector-u8-ref bytes 2)) (field 1) (field 0))))

    (define (ds3231-text clock)
      (let ((text (string-copy "2000-00-00 00:00:00")))
        (define (digit! index n) (string-set! text index (integer->char (+ 48 (remainder n 10)))))
        (do ((fields (ds3231-time clock) (cdr fields)) (index 2 (+ index 3))) ((null? fields) text)
          (digit! index (quotient (car fields) 10))
          (digit! (+ index 1) (car fields)))))

    ;; In this century every fourth year is a leap year. `years` count from 2000.
    (define (month-length years month)
      (if (and (= month 2) (= (remainder years 4) 0))
          29
          (bytevector-u8-ref #u8(31 28 31 30 31 30 31 31 30 31 30 31) (- month 1))))

    ;; The century began on a Saturday.
    (define (weekday years month day)
      (do ((earlier 1 (+ earlier 1))
           (days (+ years (quotient (+ years 3) 4) day 4) (+ days (month-length years earlier))))
          ((>= earlier month) (+ (remainder days 7) 1))))

    ;; From the date, since programs do not agree on what the chip's own count means.
    (define (ds3231-weekday clock)
      (let ((time (ds3231-time clock)))
        (weekday (- (car time) 2000) (cadr time) (car (cddr time)))))

    (define (ds3231-set-time! clock year month day hour minute second)
      (unless (<= 2000 year 2099) (error "ds3231: the year is from 2000 to 2099, not" year))
      (let* ((years (- (%whole year) 2000))
             (month-digits (encode month 1 12))
             (day-digits (encode day 1 (month-length years (%whole month)))))
        (send! clock (bytevector 0 (encode second 0 59) (encode minute 0 59) (encode hour 0 23)
                                 (weekday years (%whole month) (%whole day))
                                 day-digits month-digits (encode years 0 99)))
        (clear-flag! clock stopped)))

    (define (ds3231-stopped? clock) (flag? clock stopped))

    (define (ds3231-temperature clock)
      (let ((bytes (registers clock temperature 2)))
        (+ (%signed-byte bytes 0) (/ (bytevector-u8-ref bytes 1) 256.0))))

    ;; #x80 matches any day. The control bits give the pin SQW to this alarm.
    (define (ds3231-set-alarm! clock hour minute second)
      (send! clock (bytevector first-alarm
                               (encode second 0 59) (encode minute 0 59) (encode hour 0 23) #x80))
      (clear-flag! clock rang)
      (send! clock (bytevector control (bitwise-ior (register clock control) #x05))))

    (define (ds3231-alarm? clock) (and (flag? clock rang) (begin (clear-flag! clock rang) #t)))))
