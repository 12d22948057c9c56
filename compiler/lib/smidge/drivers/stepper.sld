;;; A stepper motor with four coils behind a driver, such as the 28BYJ-48 with a ULN2003. Two coils are
;;; on at a time, which gives the most torque.
(define-library (smidge drivers stepper)
  (import (scheme base) (smidge board) (only (smidge internal clock) %whole %wait-after)
          (only (smidge primitives) %moment))
  (export make-stepper stepper? stepper-speed! stepper-step! stepper-position stepper-release!)
  (begin
    ;; `interval` is the microseconds of a step.
    (define-record-type stepper
      (new-stepper pins interval position)
      stepper?
      (pins stepper-pins)
      (interval stepper-interval set-interval!)
      (position stepper-position set-position!))

    (define (make-stepper in1 in2 in3 in4)
      (let ((motor (new-stepper (vector in1 in2 in3 in4) 5000 0)))
        (stepper-release! motor)
        motor))

    (define (stepper-release! motor)
      (do ((coil 0 (+ coil 1))) ((= coil 4))
        (digital-write (vector-ref (stepper-pins motor) coil) #f)
        (pin-mode (vector-ref (stepper-pins motor) coil) output)))

    (define (stepper-speed! motor speed)
      (unless (<= 0.01 speed 2000)
        (error "stepper: the steps in a second are from 0.01 to 2000, not" speed))
      (set-interval! motor (%whole (/ 1000000.0 speed))))

    ;; The pin of the coil that many places on from where the motor is.
    (define (coil motor offset)
      (vector-ref (stepper-pins motor) (bitwise-and (+ (stepper-position motor) offset) 3)))

    ;; Coils go off before others come on, so that opposite ones are never on together.
    (define (hold! motor)
      (do ((offset 2 (+ offset 1))) ((= offset 6))
        (digital-write (coil motor offset) (>= offset 4))))

    ;; A quick step's time includes that of setting the coils, where the board can tell it.
    (define (move! motor distance)
      (let ((interval (stepper-interval motor)) (start (cond-expand (pause (%moment 0)) (else #f))))
        (set-position! motor (+ (stepper-position motor) distance))
        (hold! motor)
        (if (and start (<= interval 16000)) (%wait-after start interval) (sleep-us interval))))

    ;; A motor that was released is first held where it is.
    (define (stepper-step! motor steps)
      (let ((direction (if (< steps 0) -1 1)))
        (unless (digital-read (coil motor 0)) (move! motor 0))
        (do ((left (%whole (abs steps)) (- left 1))) ((= left 0))
          (move! motor direction))))))
