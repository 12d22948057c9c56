;;; A hobby servo, positioned by the length of a pulse that the board repeats every 20 ms.
(define-library (smidge drivers servo)
  (import (scheme base) (scheme case-lambda) (only (smidge primitives) %servo-pulse))
  (export make-servo servo? servo-angle! servo-pulse! servo-release!)
  (begin
    (define-record-type servo
      (new-servo pin shortest longest)
      servo?
      (pin servo-pin)
      (shortest servo-shortest)
      (longest servo-longest))

    ;; The pulses for 0 and 180 degrees. The defaults are within the travel of every common servo.
    ;; Given the other way round, they reverse it.
    (define make-servo
      (case-lambda
        ((pin) (make-servo pin 1000 2000))
        ((pin shortest longest)
         (%servo-pulse pin 0)
         (new-servo pin shortest longest))))

    ;; Kept within the servo's range, since driving it against its end stop damages it.
    (define (servo-pulse! servo microseconds)
      (let ((one (servo-shortest servo)) (other (servo-longest servo)))
        (%servo-pulse (servo-pin servo)
                      (max (min one other) (min microseconds (max one other))))))

    (define (servo-angle! servo degrees)
      (let* ((span (- (servo-longest servo) (servo-shortest servo)))
             (offset (quotient (exact (truncate (* degrees span))) 180)))
        (servo-pulse! servo (+ (servo-shortest servo) offset))))

    (define (servo-release! servo) (%servo-pulse (servo-pin servo) 0))))
