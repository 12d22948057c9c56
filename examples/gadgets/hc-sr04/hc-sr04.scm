;; A parking aid: reports the distance, and lights the LED when something is near.
(import (smidge drivers hc-sr04))

(define ranger (make-hc-sr04 7 8))

(do () (#f)
  (let ((distance (hc-sr04-distance ranger)))
    (set! $led (and distance (< distance 20)))
    (cond (distance (display (exact (round distance))) (display " cm"))
          (else (display "nothing in range")))
    (newline)
    (sleep-ms 500)))
