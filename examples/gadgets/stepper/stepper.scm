;; Turns a 28BYJ-48 a quarter of the way round, and half of that back.
(import (smidge drivers stepper))

(define motor (make-stepper 8 9 10 11))

(stepper-speed! motor 500)
(stepper-step! motor 512)
(stepper-step! motor -256)
(stepper-release! motor)
(display "at step ") (display (stepper-position motor)) (newline)
