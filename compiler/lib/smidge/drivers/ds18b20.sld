;;; The DS18B20 thermometer, on a 1-Wire bus and with its own supply.
(define-library (smidge drivers ds18b20)
  (import (scheme base) (scheme case-lambda) (smidge board) (smidge drivers one-wire))
  (re-export (only (smidge drivers one-wire) one-wire-addresses))
  (export make-ds18b20 ds18b20? ds18b20-temperature ds18b20-start! ds18b20-resolution!)
  (begin
    ;; `started` is the `$tick` at which a conversion began whose result has not been read, or #f.
    (define-record-type ds18b20
      (new-ds18b20 pin address conversion started)
      ds18b20?
      (pin ds18b20-pin)
      (address ds18b20-address)
      (conversion ds18b20-conversion set-conversion!)
      (started ds18b20-started set-started!))

    (define match-rom #x55)
    (define skip-rom #xcc)
    (define convert #x44)
    (define write-scratchpad #x4e)
    (define read-scratchpad #xbe)

    ;; Milliseconds at 12 bits. Each bit fewer halves them.
    (define longest-conversion 752)

    (define make-ds18b20
      (case-lambda
        ((pin) (make-ds18b20 pin #f))
        ((pin address)
         (pin-mode pin input)
         (new-ds18b20 pin address longest-conversion #f))))

    (define (command! sensor command)
      (let ((pin (ds18b20-pin sensor)) (address (ds18b20-address sensor)))
        (unless (one-wire-reset pin) (error "ds18b20: no answer on pin" pin))
        (one-wire-write pin (if address match-rom skip-rom))
        (when address
          (do ((i 0 (+ i 1))) ((= i 8)) (one-wire-write pin (bytevector-u8-ref address i))))
        (one-wire-write pin command)))

    ;; The temperature's two bytes, two alarm limits, the configuration, three more, and a checksum.
    ;; Zeros would pass that, but the configuration's low five bits are always set.
    (define (scratchpad sensor)
      (command! sensor read-scratchpad)
      (let ((pin (ds18b20-pin sensor)) (bytes (make-bytevector 9 0)))
        (do ((i 0 (+ i 1))) ((= i 9)) (bytevector-u8-set! bytes i (one-wire-read pin)))
        (when (= (bytevector-u8-ref bytes 4) 255) (error "ds18b20: no answer on pin" pin))
        (unless (and (= (one-wire-crc bytes) 0) (odd? (bytevector-u8-ref bytes 4)))
          (error "ds18b20: bad checksum on pin" pin))
        bytes))

    (define (ds18b20-resolution! sensor bits)
      (unless (<= 9 bits 12) (error "ds18b20: the resolution is from 9 to 12 bits, not" bits))
      (let ((pin (ds18b20-pin sensor)) (old (scratchpad sensor)))
        (command! sensor write-scratchpad)
        (one-wire-write pin (bytevector-u8-ref old 2))
        (one-wire-write pin (bytevector-u8-ref old 3))
        (one-wire-write pin (+ (* (- bits 9) 32) 31))
        (set-conversion! sensor (arithmetic-shift longest-conversion (- bits 12)))))

    (define (ds18b20-start! sensor)
      (command! sensor convert)
      (set-started! sensor $tick))

    ;; A sensor that has lost power is back at 12 bits, and then needs longer than was waited.
    (define (ds18b20-temperature sensor)
      (unless (ds18b20-started sensor) (ds18b20-start! sensor))
      (let ((waited (ds18b20-conversion sensor)))
        (sleep-ms (- (+ waited 1) (ticks-between (ds18b20-started sensor) $tick)))
        (set-started! sensor #f)
        (let* ((bytes (scratchpad sensor))
               (missing-bits (- 3 (quotient (bytevector-u8-ref bytes 4) 32)))
               (high (bytevector-u8-ref bytes 1))
               (low (bitwise-and (bytevector-u8-ref bytes 0) (arithmetic-shift -1 missing-bits))))
          (set-conversion! sensor (arithmetic-shift longest-conversion (- missing-bits)))
          (if (< waited (ds18b20-conversion sensor))
              (ds18b20-temperature sensor)
              (/ (+ (* (if (< high 128) high (- high 256)) 256) low) 16.0)))))))
