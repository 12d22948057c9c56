;;; A servo on pin 9 follows a potentiometer on analog channel 0.
(import (scheme base) (smidge board) (smidge drivers servo))

(define servo (make-servo 9))

(let follow ()
  (servo-angle! servo (quotient (* (analog-read 0) 180) 1023))
  (sleep-ms 20)
  (follow))
