;; An orange light runs along a strip of eight blue ones.
(import (smidge drivers ws2812))

(define strip (make-ws2812 6 8))

(do ((place 0 (modulo (+ place 1) 8))) (#f)
  (ws2812-fill! strip 0 0 16)
  (ws2812-set! strip place 255 128 0)
  (ws2812-show! strip)
  (sleep-ms 200))
