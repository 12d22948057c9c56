;;; A turtle at the other end of the serial line, which gets each command as a line of text.
;;; `smidge run --svg FILE` draws what it would.

(define (%turtle-line word)
  (%write word)
  (newline))

(define (%turtle-move word amount)
  (%write word)
  (%write #\space)
  (%turtle-line amount))

(define (start) (%turtle-line 'start))
(define (end) (%turtle-line 'end))
(define (pen-up) (%turtle-line 'pen-up))
(define (pen-down) (%turtle-line 'pen-down))

(define (forward distance) (%turtle-move 'forward distance))
(define (backward distance) (%turtle-move 'backward distance))
(define (left degrees) (%turtle-move 'left degrees))
(define (right degrees) (%turtle-move 'right degrees))
