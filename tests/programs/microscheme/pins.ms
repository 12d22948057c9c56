;; What sets a pin gives it back.
(include "libraries/io.ms")
(define (show x) (display (if x 1 0)))
(display (list (output 7) (high 7) (low 7) (input 6)))
(newline)                             ; expect: (7 7 7 6)
(show (high? 7)) (show (high? (toggle 7))) (show (low? (toggle 7))) (show (get-pin (set-pin 7 #t)))
(newline)                             ; expect: 0111
(show (output? 7)) (show (input? 6)) (show (get-ddr (set-ddr 7 #f)))
(newline)                             ; expect: 110
