;;; Tones, and the sharing of the board's one pulse timer and one recorder of edges.
(define-library (smidge internal signals)
  (import (smidge internal binary) (only (smidge internal clock) ticks-between %whole)
          (only (scheme base) error))
  (export tone no-tone pulse-in
          %true? %await-pulse %masked %keep-recorder! %with-recorder)
  (begin
    (define never 0)
    (define falling 2)
    (define rising 3)

    ;; BASIC's false is 0.
    (define (%true? flag) (and flag (not (eq? flag 0))))

    ;; To the SVC, 0 ms has no end.
    (define tone
      (case-lambda
        ((pin hertz) (%tone pin (%whole hertz) 0))
        ((pin hertz milliseconds)
         (let ((time (%whole milliseconds)))
           (%tone pin (if (eq? time 0) 0 (%whole hertz)) time)))))

    (define (no-tone pin) (%tone pin 0 0))

    ;; An AVR's timer wraps after 67 s.
    (define longest-timeout 60000000)

    (define pulse-in
      (case-lambda
        ((pin level) (pulse-in pin level 1000000))
        ((pin level timeout)
         (when (> timeout longest-timeout) (out-of-range timeout))
         (or (%await-pulse pin (if (%true? level) rising falling) timeout #f)
             (error "pulse-in: no pulse on pin" pin)))))

    ;; The pin whose pulse is being timed.
    (define timed #f)

    ;; The width of the pulse that begins with that edge, or #f. `provoke` is called once the timer
    ;; is ready. A handler or another thread may take the timer over, and then this begins again
    ;; when that is done.
    (define (%await-pulse pin edge timeout provoke)
      (let ((start $micros))
        (let begin-again ()
          (%time-pulse pin edge)
          (set! timed pin)
          (when provoke (provoke))
          (let wait ()
            (let* ((late? (> (ticks-between start $micros) timeout)) (width (%pulse-width)))
              (cond ((not (eq? timed pin)) (and (not late?) (if timed (wait) (begin-again))))
                    ((or late? (>= width 0))
                     (%time-pulse pin never)
                     (set! timed #f)
                     (and (>= width 0) width))
                    (else (wait))))))))

    ;; The value of the body, during which no handler or other thread runs. It must not fail.
    (define-syntax %masked
      (syntax-rules ()
        ((_ body ...)
         (cond-expand
           (events (let* ((masked? (%mask #t)) (value (let () body ...))) (%mask masked?) value))
           (else (let () body ...))))))

    ;; A driver that listens all the time keeps the recorder. It is called with #f to take what has
    ;; been recorded before another borrows it, and with #t to start it again.
    (define keeper #f)

    (define (%keep-recorder! procedure)
      (set! keeper procedure)
      (keeper #t))

    ;; Records that pin's edges while `work` runs, which must not fail, and gives its value.
    (define (%with-recorder pin edge power work)
      (digital-read pin)
      (%masked
       (when keeper (keeper #f))
       (%record-edges pin edge power)
       (let ((value (work)))
         (if keeper (keeper #t) (%record-edges pin never 0))
         value)))))
