;;; Sierpinski's arrowhead curve: one line that comes ever closer to filling his triangle.
;;;
;;;   smidge run examples/sierpinski.ms --svg sierpinski.svg
(include "libraries/turtle.ms")

;; Three smaller curves, of which the outer two bend the other way.
(define (curve depth turn other-turn)
  (if (zero? depth)
      (forward 8)
      (let ((smaller (- depth 1)))
        (curve smaller other-turn turn)
        (turn 60)
        (curve smaller turn other-turn)
        (turn 60)
        (curve smaller other-turn turn))))

(start)
(curve 6 right left)
(end)
