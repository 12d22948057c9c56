;;; Blinks the built-in LED once a second.
;;;
;;;   smidge run examples/blink.scm --board uno --for 3s --vcd blink.vcd

(let blink ((lit? #t))
  (set! $led lit?)
  (sleep-ms 500)
  (blink (not lit?)))
