;; Finds the thermometers that share pin 4, and reports each one's temperature.
(import (smidge drivers ds18b20))

(define sensors (map (lambda (address) (make-ds18b20 4 address)) (one-wire-addresses 4)))

(do () (#f)
  ;; They all measure at once.
  (for-each ds18b20-start! sensors)
  (for-each (lambda (sensor) (display (ds18b20-temperature sensor)) (display " C ")) sensors)
  (newline)
  (sleep-ms 2000))
