;;; Ports over the UART.
; boards: desktop mega
; input: ping
(import (scheme base) (smidge ports) (smidge device-ports))

(define in (utf8-port (open-uart-input-port)))
(define out (utf8-port (open-uart-output-port)))

(write-string (string-append (read-line in) " → pong") out) ; expect: ping → pong
