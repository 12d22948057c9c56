;;; The BME280 temperature, pressure and humidity sensor, on the I2C bus.
;;;
;;; It gives raw counts, which the data sheet's formulas for floats correct with the calibration that
;;; each chip carries. It sleeps between measurements, and so does not warm itself.
(define-library (smidge drivers bme280)
  (import (scheme base) (scheme case-lambda) (smidge board) (smidge internal drivers))
  (export make-bme280 bme280? bme280-temperature bme280-pressure bme280-humidity)
  (begin
    ;; `trim` is the calibration from the register #x88 on, and `more-trim` that from #xe1 on.
    (define-record-type bme280
      (new-bme280 address trim more-trim)
      bme280?
      (address bme280-address)
      (trim bme280-trim)
      (more-trim bme280-more-trim))

    (define silence "bme280: no answer at")
    (define (registers address first count) (%registers silence address first count))

    (define make-bme280
      (case-lambda
        (() (make-bme280 #x76))
        ((address)
         (sleep-ms 3)
         (unless (= (bytevector-u8-ref (registers address #xd0 1) 0) #x60)
           (error "bme280: another chip is at" address))
         (new-bme280 address (registers address #x88 26) (registers address #xe1 7)))))

    ;; One sample of each takes up to 9.3 ms. The bytes are the counts of pressure and temperature in
    ;; three each, and that of humidity in two. A sensor that lost power meanwhile has forgotten the
    ;; request, and so has no counts.
    (define (measure sensor)
      (let ((address (bme280-address sensor)))
        (%transfer silence address #u8(#xf2 #x01 #xf4 #x25) #u8())
        (sleep-ms 11)
        (let ((counts (registers address #xf7 8)))
          (when (eq? (bytevector-u8-ref (registers address #xf4 1) 0) 0) (error silence address))
          counts)))

    (define (join high bytes index) (+ (* high 256.0) (bytevector-u8-ref bytes index)))
    (define (unsigned bytes index) (join (bytevector-u8-ref bytes (+ index 1)) bytes index))
    (define (signed bytes index) (join (%signed-byte bytes (+ index 1)) bytes index))

    ;; The top 16 bits of a count, with the other four as a fraction.
    (define (count counts index)
      (+ (join (bytevector-u8-ref counts index) counts (+ index 1))
         (/ (bytevector-u8-ref counts (+ index 2)) 256.0)))

    ;; a x + b x² / divisor, where a and b are neighbours in the calibration.
    (define (curve trim index x divisor)
      (* x (+ (signed trim index) (/ (* x (signed trim (+ index 2))) divisor))))

    ;; The data sheet's t_fine, which is 5,120 times the temperature.
    (define (fine trim counts) (curve trim 2 (/ (- (count counts 3) (unsigned trim 0)) 1024) 64))

    (define (bme280-temperature sensor) (/ (fine (bme280-trim sensor) (measure sensor)) 5120))

    (define (bme280-pressure sensor)
      (let* ((trim (bme280-trim sensor))
             (counts (measure sensor))
             (heat (/ (- (fine trim counts) 128000) 16384))
             (offset (+ (signed trim 12) (/ (curve trim 14 heat 8) 16)))
             (scale (* (+ 1 (/ (curve trim 8 heat 64) 2097152)) (unsigned trim 6)))
             (rough (/ (* (- 65536 (count counts 0) offset) 100000) scale)))
        (/ (+ rough (/ (+ (signed trim 18) (curve trim 20 (/ rough 32768) 2)) 16)) 100)))

    ;; The data sheet's H4 and H5 have twelve bits each, and share a byte.
    (define (bme280-humidity sensor)
      (let* ((trim (bme280-trim sensor))
             (more (bme280-more-trim sensor))
             (counts (measure sensor))
             (heat (/ (- (fine trim counts) 76800) 16384))
             (shared (bytevector-u8-ref more 4))
             (h4 (+ (* (%signed-byte more 3) 16) (remainder shared 16)))
             (h5 (+ (* (%signed-byte more 5) 16) (quotient shared 16)))
             (drift (/ heat 4096))
             (scale (+ 1 (* (%signed-byte more 6) drift (+ 1 (* (bytevector-u8-ref more 2) drift)))))
             (raw (join (bytevector-u8-ref counts 6) counts 7))
             (rough (/ (* (- raw (* h4 64) (* h5 heat)) (signed more 0) scale) 65536))
             (percent (* rough (- 1 (/ (* (bytevector-u8-ref trim 25) rough) 524288)))))
        (cond ((< percent 0) 0.0) ((> percent 100) 100.0) (else percent))))))
