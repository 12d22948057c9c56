;;; For a device that is left alone: restarts, input that may never come, and edges that come fast.
(define-library (smidge unattended)
  (import (smidge internal binary) (smidge internal clock)
          (only (smidge internal input) %read-line-while %console-char-ready?))
  (re-export (only (smidge internal settings) use-more-settings!))
  (export watchdog restart-after-fault wait-for-input read-line-within
          count-edges edge-count edge-time i2c-speed)
  (begin
    (define (watchdog milliseconds) (%watchdog milliseconds))
    (define (restart-after-fault milliseconds) (%restart-after-fault milliseconds))

    (define (input-by? start milliseconds)
      (and (<= (ticks-between start $tick) milliseconds)
           (or (%console-char-ready?) (begin (sleep-ms 1) (input-by? start milliseconds)))))

    (define (wait-for-input milliseconds)
      (or (%console-char-ready?) (input-by? $tick milliseconds)))

    ;; The clock is slow to read, so that waits until the input has run dry.
    (define (read-line-within milliseconds)
      (let ((start $tick))
        (%read-line-while (lambda () (or (%console-char-ready?) (input-by? start milliseconds))))))

    (define (count-edges number mode) (%count-edges number mode))
    (define (edge-count number) (%edge-count number))
    (define (edge-time number count) (%edge-time number count))

    (define (i2c-speed hertz) (%i2c-speed hertz))))
