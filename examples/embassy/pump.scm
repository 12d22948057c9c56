; Waits for the firmware's other task to beat three times, and then says that this program works.
(define start $beats)

(let wait ()
  (when (< (- $beats start) 3)
    (sleep-ms 10)
    (wait)))

(confirm)
(display "pumping\n")
