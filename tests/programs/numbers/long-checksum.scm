;;; A textbook CRC-32 and four bytes joined into a word need all 32 bits, unsigned.
; boards: desktop mega microbit
(define (step crc)
  (if (odd? crc) (bitwise-xor (arithmetic-shift crc -1) #xEDB88320) (arithmetic-shift crc -1)))

(define (add-byte crc byte)
  (do ((i 0 (+ i 1)) (crc (bitwise-xor crc byte) (step crc))) ((= i 8) crc)))

(define (show x) (display x) (newline))

(define crc
  (do ((byte 49 (+ byte 1)) (crc #xFFFFFFFF (add-byte crc byte)))
      ((= byte 58) (bitwise-xor crc #xFFFFFFFF))))

(show crc) ; expect: 3421780262
(show (number->string crc 16)) ; expect: cbf43926

(define bytes (bytevector 200 1 2 3))
(show (do ((i 0 (+ i 1)) (word 0 (+ (* word 256) (bytevector-u8-ref bytes i))))
          ((= i 4) word))) ; expect: 3355509251
