;;; The functions of time, events and errors. Those that `(smidge board)` has too round their
;;; arguments here, as an SVC's are rounded.

;; High: the level of a pin that is on, which is True
(define high -1)

;; Low: the level of a pin that is off, which is False
(define low 0)

;; Timer: the seconds since reset, as a float
(define (timer) (/ $tick 1000.0))

;; SleepMs milliseconds: waits
(define (sleep-ms milliseconds) (board-sleep-ms (whole milliseconds)) 0)

;; Pause milliseconds: the same as SleepMs
(define (pause milliseconds) (sleep-ms milliseconds))

;; Inkey$: the next byte from the console as a string, or "" if none is waiting
(define (inkey$)
  (let ((byte (if (serial-ready?) (serial-read) -1))) (if (< byte 0) "" (chr$ byte))))

;; AttachInt number, Handler, mode: calls a Sub whenever a pin does Change, Falling or Rising
(define (attach-int number thunk mode) (board-attach-int (whole number) thunk (whole mode)) 0)

;; DetachInt number: stops calling the Sub of a pin interrupt
(define (detach-int number) (board-detach-int (whole number)) 0)

;; AttachTimer timer, Handler, milliseconds: calls a Sub periodically, on timer 0 or 1
(define (attach-timer timer thunk period) (board-attach-timer (whole timer) thunk (whole period)) 0)

;; DetachTimer timer: stops a timer
(define (detach-timer timer) (board-detach-timer (whole timer)) 0)

;; Error message: fails with a string, or with a number that Err will give
(define (error message)
  (if (%string? message) (scheme-error message) (scheme-raise (whole message))))

;; Err: the code of the error that was caught last, or 0; also MM.ErrNo
(define (err)
  (let ((caught (last-error)))
    (cond ((not caught) 0)
          ((%integer? caught) caught)
          ((scheme-error-object? caught) (error-object-code caught))
          (else uncaught-exception))))

(define uncaught-exception 26)

;; ErrMsg$: the message of the error that was caught last, or ""; also MM.ErrMsg$
(define (err-msg$)
  (let* ((caught (last-error))
         (message (and (scheme-error-object? caught) (scheme-error-object-message caught))))
    (cond ((%string? message) message) (caught "error") (else ""))))
