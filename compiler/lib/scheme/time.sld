;;; Time: the real clock where there is a system, and the time since reset on a device.
(define-library (scheme time)
  (import (scheme base) (smidge primitives) (smidge internal system))
  (export current-second current-jiffy jiffies-per-second)
  (cond-expand
    (wide
     (begin
       (define (current-second) (%seconds))
       (define (current-jiffy) (%microseconds))
       (define (jiffies-per-second) 1000000)))
    (else
     (begin
       ;; A lap is the 24.8 days for which the top bit of `$tick` stays the same. Firmware that does
       ;; not count them leaves it to this library, which must then be called once in each.
       (define laps 0)

       ;; The milliseconds of the current lap.
       (define (read-clock!)
         (cond-expand (counters (set! laps (%clock-laps))) (else))
         (let ((tick $tick))
           (unless (eq? (%< tick 0) (eq? (%and laps 1) 1)) (set! laps (%add laps 1)))
           (%and tick #x7fffffff)))

       (define (current-second)
         (let ((rest (read-clock!))) (+ (* laps 2147483.648) (/ rest 1000.0))))

       ;; After the first lap the count is beyond 32 bits.
       (define (current-jiffy)
         (let ((rest (read-clock!)))
           (cond-expand
             ((and floats (not int64) (not full-numbers))
              (if (eq? laps 0) rest (+ (* laps 2147483648.0) rest)))
             (else (+ (* laps 65536 32768) rest)))))

       (define (jiffies-per-second) 1000)))))
