;;; An SD card in SPI mode, as blocks of 512 bytes, after the Simplified Physical Layer Specification.
;;;
;;; A card that is pulled out sends only ones, which pass for data. So it is asked for its status after
;;; each block. After any failure it counts as gone until it is started afresh.
(define-library (smidge internal card blocks)
  (import (scheme base) (smidge board) (only (smidge primitives) %fail))
  (export block-size card-error card-session card-there? start-card! read-block! write-block!)
  (cond-expand
    (spi-blocks (import (only (smidge signals) spi-settings spi-write spi-read!)))
    ;; Other firmware has one speed, which most cards bear even while they start.
    (else
     (begin
       (define (spi-settings hertz mode) #f)
       (define (spi-write bytes)
         (do ((i 0 (+ i 1))) ((= i block-size)) (spi-transfer (bytevector-u8-ref bytes i))))
       (define (spi-read! bytes)
         (do ((i 0 (+ i 1))) ((= i block-size)) (bytevector-u8-set! bytes i (receive)))))))
  (begin
    (define block-size 512)

    (define go-idle 0)
    (define send-interface-condition 8)
    (define send-status 13)
    (define set-block-length 16)
    (define read-single-block 17)
    (define write-single-block 24)
    (define send-operating-condition 41)
    (define application-command 55)
    (define read-ocr 58)

    (define nothing 255)
    (define idle 1)
    (define start-token #xfe)
    (define accepted 5)

    ;; The specification's limits, in milliseconds.
    (define longest-start 1000)
    (define longest-read 100)
    (define longest-write 500)

    (define select #f)

    ;; What a block's number is multiplied by: small cards have addresses in bytes.
    (define unit 1)

    ;; An object that is new each time that a card starts, or #f while there is none.
    (define session #f)
    (define (card-session) session)
    (define (forget-card!) (set! session #f))

    (define (card-error message irritant) (%fail 'file (list message irritant)))

    (define (receive) (spi-transfer nothing))

    ;; The card lets go of its output only at the next clock.
    (define (release!)
      (digital-write select #t)
      (receive))

    (define (lose! message)
      (release!)
      (forget-card!)
      (card-error message select))

    (define (silent!) (lose! "sd-card: no answer on pin"))

    ;; Whether `done?` came true in that time. It is asked once more afterwards, in case this thread
    ;; was kept waiting.
    (define (within? milliseconds done?)
      (or (done?)
          (let ((start $tick))
            (let again ()
              (let ((late? (> (ticks-between start $tick) milliseconds)))
                (or (done?) (and (not late?) (again))))))))

    (define (ready?) (within? longest-write (lambda () (= (receive) nothing))))

    ;; Leaves the card selected, and gives the first byte of its answer, or `nothing`. Only two commands
    ;; need a checksum, and their arguments never vary.
    (define (command code argument)
      (digital-write select #f)
      (cond ((or (= code go-idle) (ready?))
             (spi-transfer (+ #x40 code))
             (do ((shift -24 (+ shift 8))) ((> shift 0))
               (spi-transfer (bitwise-and (arithmetic-shift argument shift) 255)))
             (spi-transfer (if (= code go-idle) #x95 #x87))
             (let next ((tries 9))
               (let ((byte (receive)))
                 (cond ((< byte 128) byte) ((= tries 0) nothing) (else (next (- tries 1)))))))
            (else nothing)))

    ;; A whole command, whose answer has `more` bytes after the first. It gives the first and the second.
    (define (ask code argument more)
      (let* ((first (command code argument)) (second (receive)))
        (do ((count 1 (+ count 1))) ((>= count more)) (receive))
        (release!)
        (cons first second)))

    (define (start-card! pin)
      (forget-card!)
      (set! select pin)
      (digital-write pin #t)
      (pin-mode pin output)
      (spi-settings 250000 0)
      (sleep-ms 2)
      (do ((count 0 (+ count 1))) ((= count 10)) (receive))
      (unless (within? longest-read (lambda () (= (car (ask go-idle 0 0)) idle))) (silent!))
      ;; A card of the first version does not know this command, and cannot be a large one.
      (let ((offer (if (= (car (ask send-interface-condition #x1aa 4)) idle) #x40000000 0)))
        (unless (within? longest-start
                         (lambda ()
                           (ask application-command 0 0)
                           (= (car (ask send-operating-condition offer 0)) 0)))
          (silent!))
        (set! unit (if (and (> offer 0) (>= (cdr (ask read-ocr 0 4)) #xc0)) 1 block-size))
        (unless (= (car (ask set-block-length block-size 0)) 0) (silent!))
        (set! session (list pin))))

    ;; Another device on the bus may have had other settings.
    (define (take-bus!) (spi-settings 4000000 0))

    (define (well?)
      (let ((status (ask send-status 0 1)))
        (and (= (car status) 0) (= (cdr status) 0))))

    (define (card-there?) (and session (begin (take-bus!) (well?))))

    (define (begin-transfer! code block)
      (unless session (silent!))
      (take-bus!)
      (let ((answer (command code (* block unit))))
        (cond ((= answer nothing) (silent!))
              ((> answer 0) (lose! "sd-card: a block was refused on pin")))))

    ;; Passes over the block's checksum.
    (define (end-block!)
      (receive)
      (receive))

    (define (read-block! block bytes)
      (begin-transfer! read-single-block block)
      (unless (eq? (within? longest-read (lambda () (let ((byte (receive))) (and (< byte nothing) byte))))
                   start-token)
        (silent!))
      (spi-read! bytes)
      (end-block!)
      (release!)
      (unless (well?) (silent!)))

    ;; The request for the status waits until the card has stored the block.
    (define (write-block! block bytes)
      (begin-transfer! write-single-block block)
      (receive)
      (spi-transfer start-token)
      (spi-write bytes)
      (end-block!)
      (let ((answer (receive)))
        (cond ((= answer nothing) (silent!))
              ((not (= (bitwise-and answer 31) accepted))
               (lose! "sd-card: a block was refused on pin"))))
      (release!)
      (unless (well?) (silent!)))))
