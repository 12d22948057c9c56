;; Counts the seconds on a character display that has a PCF8574 on its back.
(import (smidge drivers hd44780))

(define lcd (make-lcd-i2c))

(lcd-write! lcd "Running for")
(do ((seconds 0 (+ seconds 1))) (#f)
  (lcd-move! lcd 0 1)
  (lcd-write! lcd seconds)
  (lcd-write! lcd " s")
  (sleep-ms 1000))
