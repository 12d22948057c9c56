;;; The master of a 1-Wire bus, on any pin. The line needs a resistor of 4.7 kΩ to the supply.
(define-library (smidge drivers one-wire)
  (import (scheme base) (smidge board) (only (smidge primitives) %one-wire))
  (export one-wire-reset one-wire-write one-wire-read one-wire-crc one-wire-addresses)
  (begin
    ;; The slots that write 0 and 1 have those numbers, and the latter also reads.
    (define reset-slot 2)
    (define (read-bit pin) (%one-wire pin 1))

    (define search-rom #xf0)

    ;; A device answers a reset by holding the line low for a while. A short circuit never lets go.
    (define (one-wire-reset pin)
      (let ((level (%one-wire pin reset-slot)))
        (sleep-ms 2)
        (and (= level 0) (digital-read pin))))

    ;; The lowest bit goes first. Where a 1 is sent, a device may send a 0.
    (define (exchange pin byte)
      (do ((count 0 (+ count 1))
           (byte byte (+ (quotient byte 2) (* 128 (%one-wire pin (bitwise-and byte 1))))))
          ((= count 8) byte)))

    (define (one-wire-write pin byte)
      (unless (<= 0 byte 255) (error "1-wire: not a byte" byte))
      (exchange pin byte)
      (if #f #f))

    (define (one-wire-read pin) (exchange pin 255))

    ;; The polynomial is x⁸ + x⁵ + x⁴ + 1.
    (define (one-wire-crc bytes)
      (do ((i 0 (+ i 1))
           (crc 0 (do ((count 0 (+ count 1))
                       (crc (bitwise-xor crc (bytevector-u8-ref bytes i))
                            (bitwise-xor (quotient crc 2) (* #x8c (bitwise-and crc 1)))))
                      ((= count 8) crc))))
          ((= i (bytevector-length bytes)) crc)))

    ;; All the devices send each bit of their addresses and then its opposite, and those that lack
    ;; the bit which the master chooses drop out. Where they differ, this follows `address` as far as
    ;; the bit `fork`, takes 1 there, and 0 afterwards. It gives the last fork where it took 0, or -1.
    (define (search! pin address fork)
      (one-wire-write pin search-rom)
      (let next ((place 0) (last-fork -1))
        (if (= place 64)
            last-fork
            (let* ((bit (read-bit pin))
                   (differ? (= bit (read-bit pin)))
                   (index (quotient place 8))
                   (mask (arithmetic-shift 1 (remainder place 8)))
                   (byte (bytevector-u8-ref address index))
                   (one? (cond ((not differ?) (= bit 1))
                               ((< place fork) (> (bitwise-and byte mask) 0))
                               (else (= place fork)))))
              (when (and differ? (= bit 1)) (error "1-wire: a device left the search on pin" pin))
              (bytevector-u8-set! address index (- (bitwise-ior byte mask) (if one? 0 mask)))
              (%one-wire pin (if one? 1 0))
              (next (+ place 1) (if (and differ? (not one?)) place last-fork))))))

    (define (one-wire-addresses pin)
      (let next ((address (make-bytevector 8 0)) (fork -1))
        (if (one-wire-reset pin)
            (let ((fork (search! pin address fork)))
              (unless (= (one-wire-crc address) 0) (error "1-wire: bad checksum on pin" pin))
              (cons address (if (< fork 0) '() (next (bytevector-copy address) fork))))
            '())))))
