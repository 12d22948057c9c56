;;; One block of the card's tables and folders, held in memory, and the numbers in it.
;;;
;;; A changed block is written before another is read. So changes reach the card in the order in which
;;; they were made, which is what makes a power cut safe.
(define-library (smidge internal card cache)
  (import (scheme base) (smidge internal card blocks))
  (export load! load-blank! write-back! drop-cache! mirror! u8 u16 u31 set-u8! set-u16! set-u32!)
  (begin
    (define bytes (make-bytevector block-size 0))
    (define held -1)
    (define changed? #f)

    ;; The `mirror-size` blocks from `mirror-start` on have a copy just after them.
    (define mirror-start 0)
    (define mirror-size 0)

    (define (mirror! start size)
      (set! mirror-start start)
      (set! mirror-size size))

    (define (drop-cache!)
      (set! held -1)
      (set! changed? #f))

    (define (write-back!)
      (when changed?
        (write-block! held bytes)
        (when (< -1 (- held mirror-start) mirror-size) (write-block! (+ held mirror-size) bytes))
        (set! changed? #f)))

    (define (load! block)
      (unless (= block held)
        (write-back!)
        (drop-cache!)
        (read-block! block bytes)
        (set! held block)))

    (define (load-blank! block)
      (write-back!)
      (do ((offset 0 (+ offset 1))) ((= offset block-size)) (set-u8! offset 0))
      (set! held block))

    (define (u8 offset) (bytevector-u8-ref bytes offset))
    (define (u16 offset) (+ (u8 offset) (* (u8 (+ offset 1)) 256)))

    ;; Four bytes without their top bit, which a board's integers cannot hold.
    (define (u31 offset) (+ (u16 offset) (* (remainder (u16 (+ offset 2)) 32768) 65536)))

    (define (set-u8! offset byte)
      (bytevector-u8-set! bytes offset byte)
      (set! changed? #t))

    (define (set-u16! offset number)
      (set-u8! offset (remainder number 256))
      (set-u8! (+ offset 1) (remainder (quotient number 256) 256)))

    (define (set-u32! offset number)
      (set-u16! offset number)
      (set-u16! (+ offset 2) (quotient number 65536)))))
