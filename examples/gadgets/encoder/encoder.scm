;; A knob sets the brightness of an LED on pin 9.
(import (smidge drivers encoder))

(define knob (make-encoder 11 12))

(let watch ((shown 0))
  (let ((level (max 0 (min (encoder-position knob) 15))))
    (encoder-set-position! knob level)
    (unless (= level shown)
      (analog-write 9 (* level 17))
      (display "level ") (display level) (newline))
    (sleep-ms 10)
    (watch level)))
