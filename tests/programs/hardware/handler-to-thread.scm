;;; A handler passes work to a thread, and learns when the channel is full.
; boards: desktop mega
(define channel (make-channel 2))
(define count 0)

(attach-timer 0
              (lambda ()
                (set! count (+ count 1))
                (display (if (channel-try-send! channel count) "+" "-"))
                (when (= count 4) (detach-timer 0)))
              100)

(display (channel-receive! channel))
(sleep-ms 1000)
(do () ((not (channel-ready? channel))) (display (channel-receive! channel)))
; expect: +1++-23
