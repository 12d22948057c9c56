;;; Trains of edges, timed bits and pulses, interrupts on any pin, SPI in bulk, and further UARTs.
(define-library (smidge signals)
  (import (smidge internal binary) (smidge internal signals)
          (only (smidge internal clock) ticks-between %whole %wait-after)
          (only (smidge internal events) %install! %checked)
          (only (scheme base) error))
  (export capture-edges! send-bits send-pulses attach-pin detach-pin
          spi-settings spi-write spi-read! spi-swap! uart-begin uart-write uart-read uart-ready?)
  (begin
    (define change 1)

    ;; The recorder's units are 4 µs times two to this power.
    (define (power-of unit)
      (let search ((power 0))
        (cond ((> power 7) (out-of-range unit))
              ((= (%shift 4 power) unit) power)
              (else (search (+ power 1))))))

    (define (capture-edges! pin intervals unit timeout)
      (let* ((size (%bytevector-length intervals))
             (start $micros)
             (late? (lambda () (> (ticks-between start $micros) timeout))))
        ;; These fail now, if at all, and not while events are masked.
        (late?)
        (when (> size 0) (%bytevector-set! intervals 0 0))
        (let ((count (%with-recorder pin change (power-of unit)
                                     (lambda () (fill! intervals size late?)))))
          (cond ((not count) (error "capture-edges!: the edges came too fast on pin" pin))
                ((< count 0) (error "capture-edges!: no edge on pin" pin))
                (else count)))))

    ;; The first edge only starts the count, from -1. An interval of 0 may stand for lost edges.
    (define (fill! intervals size late?)
      (let next ((count -1))
        (let ((interval (if (< count size) (%next-interval) -1)))
          (cond ((< interval 0) (if (or (= count size) (late?)) count (next count)))
                ((and (eq? interval 0) (>= count 0)) #f)
                (else (when (>= count 0) (%bytevector-set! intervals count interval))
                      (next (+ count 1)))))))

    ;; The SVC cannot read a constant quickly enough, so it gets a copy.
    (define (send-bits pin bytes zero-high zero-low one-high one-low)
      (do ((copy (%make-bytevector (%bytevector-length bytes) 0)) (i 0 (+ i 1)))
          ((= i (%bytevector-length bytes))
           (%send-bits pin copy zero-high zero-low one-high one-low))
        (%bytevector-set! copy i (%bytevector-ref bytes i))))

    (define longest-pulse 16000)

    ;; Each edge is timed from the first, so that the errors do not add up.
    (define (send-pulses pin level times)
      (do ((i 0 (+ i 1))) ((= i (%vector-length times)))
        (let ((time (%vector-ref times i)))
          (unless (and (%integer? time) (<= 0 time) (<= time longest-pulse)) (out-of-range time))))
      (digital-write pin (not (%true? level)))
      (pin-mode pin 1)
      (%masked
       (let next ((i 0) (high? (%true? level)) (moment (%wait-after (%moment 0) 400)))
         (if (< i (%vector-length times))
             (begin (digital-write pin high?)
                    (next (+ i 1) (not high?) (%wait-after moment (%vector-ref times i))))
             (digital-write pin (not (%true? level)))))))

    (define first-pin-event 128)

    (define (attach-pin pin thunk mode)
      (%checked thunk)
      (%watch-pin pin mode)
      (%install! (+ first-pin-event (%whole pin)) thunk))

    (define (detach-pin pin)
      (%watch-pin pin 0)
      (%install! (+ first-pin-event (%whole pin)) #f))

    (define (spi-settings hertz mode) (%spi-settings hertz mode))
    (define (spi-write bytes) (%spi-block bytes #u8()))
    (define (spi-read! bytes) (%spi-block #u8() bytes))
    (define (spi-swap! bytes) (%spi-block bytes bytes))

    (define (uart-begin number baud) (%uart-begin number baud))

    (define (uart-write number item)
      (define (each count byte-at)
        (do ((i 0 (+ i 1))) ((= i count)) (%uart-write number (byte-at i))))
      (cond ((%string? item)
             (each (%string-length item) (lambda (i) (%char->integer (%string-ref item i)))))
            ((%bytevector? item) (each (%bytevector-length item) (lambda (i) (%bytevector-ref item i))))
            (else (%uart-write number item))))

    ;; The byte that `uart-ready?` has taken from each UART, or -1.
    (define held (%make-vector 8 -1))

    (define (uart-ready? number)
      (when (< (%vector-ref held number) 0) (%vector-set! held number (%uart-read number)))
      (>= (%vector-ref held number) 0))

    (define (uart-read number)
      (uart-ready? number)
      (let ((byte (%vector-ref held number)))
        (%vector-set! held number -1)
        byte))))
