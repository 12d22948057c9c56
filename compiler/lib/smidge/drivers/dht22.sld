;;; The DHT22 (AM2302) humidity and temperature sensor.
;;;
;;; Its line is held low to ask. It greets, and sends 40 bits: humidity and temperature in tenths, and
;;; the sum of those four bytes. From one falling edge to the next, a 0 takes 76 µs and a 1 takes 120.
(define-library (smidge drivers dht22)
  (import (scheme base) (smidge board) (smidge internal signals)
          (only (smidge primitives) %next-interval %sleep-until))
  (export make-dht22 dht22? dht22-temperature dht22-humidity)
  (begin
    ;; `asked` is the `$tick` of the last request, and `frame` its answer if that was good.
    (define-record-type dht22
      (new-dht22 pin asked frame)
      dht22?
      (pin dht22-pin)
      (asked dht22-asked set-asked!)
      (frame dht22-frame set-frame!))

    ;; It needs 2 s between requests, and 1 s after power has come.
    (define rest 2010)

    (define (make-dht22 pin)
      (pin-mode pin input-pullup)
      (new-dht22 pin (ticks-after -1000) #f))

    ;; In the recorder's units of 4 µs.
    (define shortest-one 25)
    (define longest-bit 45)

    ;; The five bytes, or #f unless all the bits came. Three edges come before the first bit's end.
    (define (ask pin)
      (digital-write pin #f)
      (pin-mode pin output)
      (%sleep-until (ticks-after 3))
      (pin-mode pin input-pullup)
      (%sleep-until (ticks-after 8))
      (let ((frame (make-bytevector 5 0)))
        (let next ((bit -3) (byte 0))
          (let ((interval (%next-interval)))
            (cond ((= bit 40) frame)
                  ((< bit 0) (next (+ bit 1) 0))
                  ((< 0 interval longest-bit)
                   (let ((byte (bitwise-and (+ byte byte (if (< interval shortest-one) 0 1)) 255)))
                     (bytevector-u8-set! frame (quotient bit 8) byte)
                     (next (+ bit 1) byte)))
                  (else #f))))))

    (define (intact? frame)
      (do ((i 0 (+ i 1)) (sum 0 (+ sum (bytevector-u8-ref frame i))))
          ((= i 4) (= (bitwise-and sum 255) (bytevector-u8-ref frame 4)))))

    ;; A good answer serves until the sensor may be asked again.
    (define (recent-frame sensor)
      (let ((wait (- rest (ticks-between (dht22-asked sensor) $tick))) (pin (dht22-pin sensor)))
        (cond ((<= wait 0)
               (set-asked! sensor $tick)
               (set-frame! sensor #f)
               (let ((frame (%with-recorder pin falling 0 (lambda () (ask pin)))))
                 (unless frame (error "dht22: no answer on pin" pin))
                 (unless (intact? frame) (error "dht22: bad checksum on pin" pin))
                 (set-frame! sensor frame)
                 frame))
              ((dht22-frame sensor))
              (else (sleep-ms wait) (recent-frame sensor)))))

    ;; The top bit is the sign.
    (define (reading sensor place)
      (let* ((frame (recent-frame sensor))
             (high (bytevector-u8-ref frame place))
             (tenths (+ (* (bitwise-and high 127) 256) (bytevector-u8-ref frame (+ place 1)))))
        (/ (if (< high 128) tenths (- tenths)) 10.0)))

    (define (dht22-humidity sensor) (reading sensor 0))
    (define (dht22-temperature sensor) (reading sensor 2))))
