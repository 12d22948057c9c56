;;; A handler's fault is reported at its line, and is not the interrupted code's to catch.
; boards: desktop mega
(attach-timer 0
              (lambda () (vector-ref (vector 1) $tick)) ; fault: out of range
              10)
(guard (error (#t (display "caught"))) (sleep-ms 100))
