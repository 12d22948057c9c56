;;; A Koch snowflake: a triangle, each of whose sides has a smaller triangle on its middle third.
;;;
;;;   smidge run examples/koch.ms --svg koch.svg
(include "libraries/turtle.ms")

;; Draws a line, then turns by each angle and draws it again.
(define (zigzag line angles)
  (line)
  (for-each (λ (angle) (left angle) (line)) angles))

(define (side depth)
  (λ () (if (zero? depth) (forward 5) (zigzag (side (- depth 1)) (list 60 240 60)))))

(start)
(zigzag (side 4) (list 240 240))
(end)
