;; Samples a sensor once in each period, counts beats and presses, and reports for each line of input.
(define period PERIOD)
(define good 0)
(define bad 0)
(define beats 0)
(define presses 0)
(define readings (make-channel))

(pin-mode 2 input-pullup)
(attach-int 0 (lambda () (set! presses (+ presses 1))) falling)
(attach-timer 0 (lambda () (set! beats (+ beats 1))) period)

(spawn (lambda ()
         (let sample ((due (ticks-after (quotient period 4))))
           (sleep-until due)
           (channel-send! readings (guard (problem (#t #f)) (i2c-read 80 2)))
           (sample (ticks-after due period)))))

(spawn (lambda ()
         (do () (#f)
           (if (channel-receive! readings) (set! good (+ good 1)) (set! bad (+ bad 1))))))

(define (show n) (display n) (display " "))

(do ((line (read-line) (read-line))) ((eof-object? line) (exit 0))
  (save-settings! (+ (load-settings 0) (string-length line)))
  (show good)
  (show bad)
  (show beats)
  (show presses)
  (display (load-settings 0))
  (newline))
