;; Reports the temperature and humidity, and goes on if the sensor fails.
(import (smidge drivers dht22))

(define sensor (make-dht22 2))

(do () (#f)
  (guard (trouble (#t (display "The sensor does not answer.")))
    (display (dht22-temperature sensor)) (display " C, ")
    (display (dht22-humidity sensor)) (display " %"))
  (newline)
  (sleep-ms 2100))
