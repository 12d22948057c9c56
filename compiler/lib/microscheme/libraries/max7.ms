;;; A chain of MAX7219 or MAX7221 LED drivers on three pins. Chip 0 is the first in the chain.

(define (def-max7 data clock latch count)
  (vector (low (output data)) (low (output clock)) (high (output latch)) count))

(define (%max7-byte chain byte)
  (do ((bit #x80 (>> bit)))
      ((zero? bit))
    (set-pin (vector-ref chain 0) (= (& byte bit) bit))
    (low (high (vector-ref chain 1)))))

;; The farthest chip's word goes first. The other chips get register 0, which does nothing.
(define (shift-out chain chip word)
  (low (vector-ref chain 2))
  (do ((left (vector-ref chain 3) (- left 1)))
      ((zero? left))
    (let ((sent (if (= (- left 1) chip) word 0)))
      (%max7-byte chain (div sent 256))
      (%max7-byte chain sent)))
  (high (vector-ref chain 2)))

;; Digits are numbered from 1 to 8, as their registers are.
(define (digit chain chip register value) (shift-out chain chip (+ (* register 256) value)))

(define (decode chain chip digits) (digit chain chip 9 digits))
(define (intensity chain chip level) (digit chain chip 10 level))
(define (scan-limit chain chip last) (digit chain chip 11 last))
(define (show chain chip on?) (digit chain chip 12 (if on? 1 0)))
(define (test chain chip on?) (digit chain chip 15 (if on? 1 0)))
