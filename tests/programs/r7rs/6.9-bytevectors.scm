(import (scheme base) (scheme write))
(define (show bytes)
  (do ((index 0 (+ index 1)))
      ((= index (bytevector-length bytes)) (display "end\n"))
    (display (bytevector-u8-ref bytes index))
    (display " ")))
(define bytes (bytevector 1 2 3 4 255))
(bytevector-u8-set! bytes 0 9)
(bytevector-copy! bytes 1 bytes 0 2)
(show bytes) ; expect: 9 9 2 4 255 end
(show (bytevector-append (make-bytevector 2 7) #u8() (bytevector-copy bytes 3)))
; expect: 7 7 4 255 end
