;;; A beating heart on an 8 by 8 matrix behind a MAX7219: DIN on pin 11, CLK on 13, LOAD on 10.
(import (scheme base) (smidge board) (smidge drivers max7219))

(define matrix (make-max7219 11 13 10))

(max7219-show! matrix #u8(#x00 #x66 #xff #xff #xff #x7e #x3c #x18))

(do ((phase 0 (modulo (+ phase 1) 30))) (#f)
  (max7219-intensity! matrix (abs (- phase 15)))
  (sleep-ms 30))
