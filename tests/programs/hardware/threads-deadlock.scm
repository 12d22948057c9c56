;;; The main program waits for what can never come.
; boards: desktop uno
(define channel (make-channel))
(spawn (lambda () (channel-receive! channel)))
(channel-receive! channel)
; fault: deadlock
