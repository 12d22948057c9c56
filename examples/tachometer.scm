;;; Prints how many pulses reach interrupt 0 (pin 2 on an Uno) in each second.
;;; The main program ends at once; the two handlers go on.

(define pulses 0)

(attach-int 0 (lambda () (set! pulses (+ pulses 1))) rising)

(attach-timer 0
              (lambda ()
                (display pulses)
                (newline)
                (set! pulses 0))
              1000)
