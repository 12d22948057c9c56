;; Reports the air's pressure, and goes on if the sensor fails.
(import (smidge drivers bme280))

(define sensor (make-bme280))

(do () (#f)
  (guard (trouble (#t (display "The sensor does not answer.")))
    (display (exact (round (bme280-pressure sensor))))
    (display " hPa"))
  (newline)
  (sleep-ms 1000))
