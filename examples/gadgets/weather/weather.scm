;; A weather station: a BME280 and an OLED display, both on the I2C bus.
(import (smidge drivers bme280) (smidge drivers ssd1306))

(define sensor (make-bme280))
(define screen (make-ssd1306))

;; Shows a reading on the display, and sends it to the PC too.
(define (report row value unit)
  (ssd1306-move! screen 4 row)
  (ssd1306-write! screen value 1)
  (ssd1306-write! screen unit)
  (format #t "~,1f~a~%" value unit))

(ssd1306-write! screen "Weather")

;; The spaces rub out the end of a longer reading.
(do () (#f)
  (report 2 (bme280-temperature sensor) " C  ")
  (report 4 (bme280-humidity sensor) " %  ")
  (report 6 (bme280-pressure sensor) " hPa ")
  (sleep-ms 2000))
