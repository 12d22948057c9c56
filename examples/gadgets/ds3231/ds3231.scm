;; Sets a clock that has lost its time, tells the time each second, and rings at seven.
(import (smidge drivers ds3231))

(define clock (make-ds3231))

(when (ds3231-stopped? clock) (ds3231-set-time! clock 2028 2 29 6 59 58))
(ds3231-set-alarm! clock 7 0 0)

(do () (#f)
  (display (ds3231-text clock))
  (when (ds3231-alarm? clock) (display " Wake up!"))
  (newline)
  (sleep-ms 1000))
