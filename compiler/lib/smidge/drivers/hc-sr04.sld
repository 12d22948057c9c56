;;; The HC-SR04 ultrasonic ranger. A pulse on its trigger is answered by one as long as the echo took.
(define-library (smidge drivers hc-sr04)
  (import (scheme base) (smidge board) (smidge internal signals))
  (export make-hc-sr04 hc-sr04? hc-sr04-distance)
  (begin
    (define-record-type hc-sr04
      (new-hc-sr04 trigger echo triggered)
      hc-sr04?
      (trigger hc-sr04-trigger)
      (echo hc-sr04-echo)
      (triggered hc-sr04-triggered set-triggered!))

    ;; The milliseconds in which echoes die away.
    (define rest 62)

    ;; Microseconds. With no echo, its pulse lasts 38 ms, and that of some copies 200 ms.
    (define longest-echo 25000)
    (define timeout 300000)
    (define per-centimetre 58.0)

    (define (make-hc-sr04 trigger echo)
      (digital-write trigger #f)
      (pin-mode trigger output)
      (pin-mode echo input)
      (new-hc-sr04 trigger echo (ticks-after (- rest))))

    (define (ping! sensor)
      (sleep-ms (- rest (ticks-between (hc-sr04-triggered sensor) $tick)))
      (digital-write (hc-sr04-trigger sensor) #t)
      (sleep-us 12)
      (digital-write (hc-sr04-trigger sensor) #f)
      (set-triggered! sensor $tick))

    (define (hc-sr04-distance sensor)
      (let* ((echo (hc-sr04-echo sensor))
             (width (%await-pulse echo rising timeout (lambda () (ping! sensor)))))
        (unless width (error "hc-sr04: no answer on pin" echo))
        (and (< width longest-echo) (/ width per-centimetre))))))
