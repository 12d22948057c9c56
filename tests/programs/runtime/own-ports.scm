; boards: desktop uno
(import (scheme base) (scheme char) (scheme write) (smidge ports))
(define shout
  (make-textual-output-port (lambda (char) (write-char (char-upcase char)))
                            newline
                            (lambda () (display "closed"))))
(write-string "quiet" shout)
(flush-output-port shout) ; expect: QUIET
(close-port shout)
(close-port shout) ; expect: closed
