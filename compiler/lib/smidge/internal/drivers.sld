;;; What the drivers of devices on the I2C bus have in common.
(define-library (smidge internal drivers)
  (import (scheme base) (smidge board) (only (smidge internal clock) %whole)
          (only (smidge internal signals) %true?) (only (smidge internal exceptions) error-object-code))
  (export %transfer %registers %signed-byte %put-item %whole %true?)
  (begin
    (define no-answer 22)

    ;; An `i2c-transfer` whose error has the message `silence`, which names the device.
    (define (%transfer silence address out in)
      (cond-expand
        (continuations
         (with-exception-handler
          (lambda (trouble)
            (if (eq? (error-object-code trouble) no-answer) (error silence address) (raise trouble)))
          (lambda () (i2c-transfer address out in))))
        (else (i2c-transfer address out in))))

    (define (%registers silence address first count)
      (let ((bytes (make-bytevector count 0)))
        (%transfer silence address (make-bytevector 1 first) bytes)
        bytes))

    (define (%signed-byte bytes index) (- (bitwise-xor (bytevector-u8-ref bytes index) 128) 128))

    ;; Calls `put` with each character of a string, a character or a number.
    (define (%put-item item put)
      (if (char? item)
          (put item)
          (let ((text (if (string? item) item (number->string item))))
            (do ((index 0 (+ index 1))) ((= index (string-length text)))
              (put (string-ref text index))))))))
