(define (setup) (pin-mode 2 output)) ; warning: nothing calls `setup`
(define (loop) (loop)) ; warning: nothing calls `loop`
(define (rest) (delay 500)) ; warning: `delay` does not wait
(delay 1000) ; warning: sleep-ms
(rest)
(digital-write 13 'low) ; warning: `low` sets the pin high
(when (eq? (digital-read 2) 1) (display "never")) ; warning: never a number
