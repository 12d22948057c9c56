;;; A strip of WS2812 lights (NeoPixels). Each takes three bytes: green, red and blue.
(define-library (smidge drivers ws2812)
  (import (scheme base) (smidge board) (only (smidge internal clock) %whole)
          (only (smidge primitives) %send-bits))
  (export make-ws2812 ws2812? ws2812-count ws2812-set! ws2812-fill! ws2812-show!)
  (begin
    (define-record-type ws2812
      (new-ws2812 pin bytes)
      ws2812?
      (pin ws2812-pin)
      (bytes ws2812-bytes))

    (define (make-ws2812 pin count)
      (digital-write pin #f)
      (pin-mode pin output)
      (new-ws2812 pin (make-bytevector (* 3 (%whole count)) 0)))

    (define (ws2812-count strip) (quotient (bytevector-length (ws2812-bytes strip)) 3))

    (define (level value)
      (if (<= 0 value 255) (%whole value) (error "ws2812: a level is from 0 to 255, not" value)))

    (define (ws2812-set! strip index red green blue)
      (let ((bytes (ws2812-bytes strip)) (place (* 3 (%whole index)))
            (red (level red)) (green (level green)) (blue (level blue)))
        (unless (and (>= index 0) (< place (bytevector-length bytes)))
          (error "ws2812: there is no light" index))
        (bytevector-u8-set! bytes place green)
        (bytevector-u8-set! bytes (+ place 1) red)
        (bytevector-u8-set! bytes (+ place 2) blue)))

    (define (ws2812-fill! strip red green blue)
      (do ((index (- (ws2812-count strip) 1) (- index 1))) ((< index 0))
        (ws2812-set! strip index red green blue)))

    ;; The lights change when the line has rested, which takes the newest of them 280 µs.
    (define (ws2812-show! strip)
      (%send-bits (ws2812-pin strip) (ws2812-bytes strip) 400 850 800 450)
      (sleep-us 300))))
