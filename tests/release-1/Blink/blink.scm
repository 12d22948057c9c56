;; Blinks, and shows that the sketch's loop goes on meanwhile.
(attach-int 0 (lambda () (display "pressed\n")) rising)

(let blink ()
  (set! $led (not $led))
  (sleep-ms 500)
  (display $rounds)
  (newline)
  (blink))
