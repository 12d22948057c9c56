;;; Each press of a button between pin 2 and ground switches the LED and is counted.
(import (scheme base) (scheme write) (smidge board) (smidge drivers button))

(define button (make-button 2))

(do ((presses 1 (+ presses 1))) (#f)
  (button-wait! button)
  (set! $led (odd? presses))
  (display presses)
  (newline))
