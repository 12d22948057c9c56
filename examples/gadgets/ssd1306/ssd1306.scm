;; Writes a heading on an OLED display, and draws an envelope under it.
(import (smidge drivers ssd1306))

(define screen (make-ssd1306))

(ssd1306-move! screen 6 0)
(ssd1306-write-large! screen "Post")

(ssd1306-line! screen 30 20 90 20)
(ssd1306-line! screen 90 20 90 60)
(ssd1306-line! screen 90 60 30 60)
(ssd1306-line! screen 30 60 30 20)
(ssd1306-line! screen 30 20 60 42)
(ssd1306-line! screen 60 42 90 20)
