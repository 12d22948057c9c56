;;; A sensor logger in three threads: one samples, one reports, and one shows that the board lives.

(define samples (make-channel))

(define (sample)
  (channel-send! samples (analog-read 0))
  (sleep-ms 250)
  (sample))

;; Prints the mean of every four samples.
(define (report)
  (do ((count 0 (+ count 1)) (total 0 (+ total (channel-receive! samples))))
      ((= count 4) (display (quotient total 4))))
  (newline)
  (report))

(define (blink)
  (set! $led (not $led))
  (sleep-ms 500)
  (blink))

(spawn sample)
(spawn report)
(spawn blink)
