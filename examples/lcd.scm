;;; Greets, and counts, on a 16 by 2 LCD. RS is on pin 12, E on 11, and D4 to D7 on 5, 4, 3 and 2.
(import (scheme base) (smidge board) (smidge drivers hd44780))

(define lcd (make-lcd 12 11 5 4 3 2))

(lcd-write! lcd "Hello, Smidge!")

(do ((count 0 (+ count 1))) (#f)
  (lcd-move! lcd 0 1)
  (lcd-write! lcd "Count: ")
  (lcd-write! lcd count)
  (sleep-ms 1000))
