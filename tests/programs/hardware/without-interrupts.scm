;;; Handlers wait for a critical section.
; boards: desktop mega
(attach-timer 0 (lambda () (display "handler") (detach-timer 0)) 10)
(without-interrupts (lambda () (sleep-ms 50) (display "section ")))
; expect: section handler
