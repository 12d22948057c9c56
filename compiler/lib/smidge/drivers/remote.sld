;;; An infrared receiver, for remote controls that speak NEC's protocol.
;;;
;;; The board records the falling edges all the time. From one to the next, a frame's leader takes
;;; 13.5 ms, a 0 takes 1.125 ms and a 1 takes 2.25 ms. A frame has 32 bits, lowest first: the address,
;;; its inverse or its high byte, the command, and its inverse. A held key sends leaders of 11.25 ms.
(define-library (smidge drivers remote)
  (import (scheme base) (smidge board) (smidge internal signals)
          (only (smidge primitives) %record-edges %next-interval))
  (export make-remote remote? remote-pressed? remote-wait! remote-address remote-command
          remote-repeat?)
  (begin
    ;; `bits` counts those in `frame`. It is 32 after a good frame, and #f after anything broken.
    ;; `news` is what has not been reported yet: key, repeat, damage or #f.
    (define-record-type remote
      (new-remote pin frame bits news address command repeat?)
      remote?
      (pin remote-pin)
      (frame remote-frame)
      (bits remote-bits set-bits!)
      (news remote-news set-news!)
      (address remote-address set-address!)
      (command remote-command set-command!)
      (repeat? remote-repeat? set-repeat!))

    (define key 1)
    (define repeat 2)
    (define damage 3)

    ;; The recorder's units are then 64 µs.
    (define power 4)

    (define (make-remote pin)
      (pin-mode pin input-pullup)
      (let ((remote (new-remote pin (make-bytevector 4 0) #f #f 0 0 #f)))
        (%keep-recorder! (lambda (again?)
                           (if again? (%record-edges pin falling power) (decode! remote))))
        remote))

    ;; Takes intervals until there is news.
    (define (decode! remote)
      (let ((interval (if (remote-news remote) -1 (%next-interval))) (bits (remote-bits remote)))
        (when (>= interval 0)
          (cond ((<= 193 interval 235) (set-bits! remote 0))
                ((eqv? bits 32) (when (<= 158 interval 192) (set-news! remote repeat)))
                ((and bits (<= 12 interval 43)) (add-bit! remote bits (> interval 26)))
                (else (set-bits! remote #f)))
          (decode! remote))))

    (define (add-bit! remote bits one?)
      (let ((frame (remote-frame remote)) (index (quotient bits 8)))
        (define (inverse? place)
          (= (+ (bytevector-u8-ref frame place) (bytevector-u8-ref frame (+ place 1))) 255))
        (bytevector-u8-set! frame index
                            (+ (quotient (bytevector-u8-ref frame index) 2) (if one? 128 0)))
        (set-bits! remote (+ bits 1))
        (cond ((< bits 31))
              ((inverse? 2)
               (set-address! remote (+ (bytevector-u8-ref frame 0)
                                       (if (inverse? 0) 0 (* (bytevector-u8-ref frame 1) 256))))
               (set-command! remote (bytevector-u8-ref frame 2))
               (set-news! remote key))
              (else (set-bits! remote #f) (set-news! remote damage)))))

    (define (remote-pressed? remote)
      (let ((news (%masked (decode! remote)
                           (let ((news (remote-news remote))) (set-news! remote #f) news))))
        (when (eqv? news damage) (error "remote: bad checksum on pin" (remote-pin remote)))
        (and news (begin (set-repeat! remote (= news repeat)) #t))))

    (define (remote-wait! remote)
      (do () ((remote-pressed? remote) (remote-command remote)) (sleep-ms 5)))))
