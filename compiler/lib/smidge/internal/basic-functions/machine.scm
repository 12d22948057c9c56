;;; The functions of time, events and errors. Those that `(smidge board)` has too round their
;;; arguments here, as an SVC's are rounded.

;; High: the level of a pin that is on, which is True
(define high -1)

;; Low: the level of a pin that is off, which is False
(define low 0)

;; Timer: the seconds since reset, as a float
(define (timer) (cond-expand (wide (/ $tick 1000.0)) (else (current-second))))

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

;; Watchdog milliseconds: restarts the program unless it says this again within that time; 0 stops it
(define (watchdog milliseconds) (board-watchdog (whole milliseconds)) 0)

;; RestartAfterFault milliseconds: starts the program again that long after an error that ends it
(define (restart-after-fault milliseconds) (board-restart-after-fault (whole milliseconds)) 0)

;; WaitForInput(milliseconds): waits up to that long for the console, and says whether it has input
(define (wait-for-input? milliseconds) (board-wait-for-input (whole milliseconds)))

;; LineWithin$(milliseconds): a line from the console, or "" if it is not complete in that time
(define (line-within$ milliseconds)
  (let ((line (board-read-line-within (whole milliseconds)))) (if (%string? line) line "")))

;; CountEdges number, mode: counts an interrupt's edges from 0, and calls no Sub
(define (count-edges number mode) (board-count-edges (whole number) (whole mode)) 0)

;; EdgeCount(number): how many edges an interrupt has seen
(define (edge-count number) (board-edge-count (whole number)))

;; EdgeTime(number, count): $MICROS at the edge with that count, or 0 unless it is among the last four
(define (edge-time number count) (board-edge-time (whole number) (whole count)))

;; I2cSpeed hertz: sets the I2C bus's clock, from 10,000 to 400,000
(define (i2c-speed hertz) (board-i2c-speed (whole hertz)) 0)

;; SaveSettings value: keeps a number or a string across resets and power cuts
(define (save-settings value) (board-save-settings! value) 0)

;; LoadSettings(default): the value that was saved, or the default if there is none
(define (load-settings default) (board-load-settings default))

;; UseMoreSettings: makes an Arduino's whole EEPROM its settings; the program then lies in flash
(define (use-more-settings) (board-use-more-settings!) 0)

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
