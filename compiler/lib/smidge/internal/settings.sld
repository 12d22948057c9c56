;;; One datum in the settings, which a power cut during a save leaves old or new.
;;;
;;;   0                 half     half + 1    half + 2
;;;   | the first copy |  switch | signature | the second copy |
;;;
;;; The second copy is in force if the switch is on and the signature is there, and otherwise the
;;; first is. A save writes the other copy and then the switch, so whatever a cut leaves in that
;;; byte picks a whole datum. A datum that is too long for that runs on from the first copy.
(define-library (smidge internal settings)
  (import (smidge internal binary) (smidge internal packing)
          (only (smidge internal core) %settings-bytes %eeprom-bytes))
  (export save-settings! load-settings use-more-settings!)
  (begin
    (define half (quotient (%settings-bytes) 2))
    (define second (+ half 2))

    ;; No packed datum starts with this, and it is the switch when that is off.
    (define blank 255)
    (define on 254)
    (define signature 165)

    (define (in-force)
      (if (and (eq? (setting-ref half) on) (eq? (setting-ref (+ half 1)) signature)) second 0))

    ;; The compiler makes this true from the start, unless it finds that nothing can set it. Then
    ;; the program keeps only integers, and has only the code for those (src/passes/settings.rs).
    (define keeps-any-datum? #f)

    (define (load-settings default)
      (unless (%integer? default) (set! keeps-any-datum? #t))
      (if keeps-any-datum? (load-datum default) (load-integer default)))

    (define (save-settings! datum)
      (unless (%integer? datum) (set! keeps-any-datum? #t))
      (if keeps-any-datum? (save-bytes! (%pack datum)) (save-integer! datum)))

    (define (load-integer default)
      (let* ((start (in-force)) (tag (setting-ref start)))
        (cond ((< tag 128) tag)
              ((< tag 130) (%xor (natural-after start) (- 128 tag)))
              (else default))))

    (define (natural-after index)
      (let* ((index (+ index 1)) (byte (setting-ref index)))
        (if (< byte 128) byte (+ (%shift (natural-after index) 7) (- byte 128)))))

    (define (save-integer! n)
      (unless (%eqv? n (load-integer #f))
        (let ((start (- second (in-force))) (sign (if (< n 0) -1 0)))
          (setting-set! start (- 128 sign))
          (let next ((n (%xor n sign)) (index (+ start 1)))
            ;; On an Uno, each half has room for 35 bits.
            (cond-expand (int64 (when (eq? index (+ start (- half 2))) (%fail 'bounds n))) (else))
            (setting-set! index (if (< n 128) n (%or (%and n 127) 128)))
            (unless (< n 128) (next (%shift n -7) (+ index 1))))
          (switch-to! start))))

    (define (switch-to! start)
      (setting-set! (+ half 1) signature)
      (setting-set! half (if (eq? start 0) blank on)))

    (define (load-datum default)
      (let ((index (- (in-force) 1)))
        (if (eq? (setting-ref (+ index 1)) blank)
            default
            (%read-packed (lambda () (set! index (+ index 1)) (setting-ref index))))))

    (define (save-bytes! bytes)
      (let ((size (%bytevector-length bytes)) (old (in-force)))
        (define (copy! from start)
          (do ((i from (+ i 1))) ((= i size)) (setting-set! (+ start i) (%bytevector-ref bytes i))))
        (define (is-there? i)
          (or (= i size)
              (and (eq? (setting-ref (+ old i)) (%bytevector-ref bytes i)) (is-there? (+ i 1)))))
        ;; This fails if it does not fit.
        (setting-ref (- size 1))
        (cond ((is-there? 0) #f)
              ((and (eq? old 0) (<= (+ size 2) half))
               ;; The old datum may run on into the second half, and must not be left damaged.
               (unless (and (eq? (setting-ref half) blank) (>= (setting-ref (+ half 1)) signature))
                 (setting-set! 0 blank)
                 (setting-set! half blank))
               (copy! 0 second)
               (switch-to! second))
              ((and (>= size second)
                    (eq? (%bytevector-ref bytes half) on)
                    (eq? (%bytevector-ref bytes (+ half 1)) signature))
               (%fail 'error '("this datum would be mistaken for another")))
              (else (setting-set! 0 blank)
                    (copy! 1 0)
                    (setting-set! 0 (%bytevector-ref bytes 0))
                    (when (<= size half) (setting-set! half blank))))
        (if #f #f)))

    ;; The bytes that are gained may have held programs. The last two show that they were blanked.
    (define (use-more-settings!)
      (cond-expand
        ((or atmega328p atmega2560)
         (%more-settings)
         (let ((end (- (%eeprom-bytes) 2)) (start (in-force)))
           (unless (and (eq? (setting-ref end) on) (eq? (setting-ref (+ end 1)) signature))
             (do ((i (%settings-bytes) (+ i 1))) ((= i end)) (setting-set! i blank))
             (unless (eq? start 0)
               (do ((i 0 (+ i 1))) ((= (+ i 2) half)) (setting-set! i (setting-ref (+ start i))))
               (switch-to! 0))
             (setting-set! end on)
             (setting-set! (+ end 1) signature))
           (set! half (quotient end 2))
           (set! second (+ half 2))))
        (else (if #f #f))))))
