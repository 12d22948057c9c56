;; One bracket too many after a definition does not stop the program.
(define (double n) (* n 2))) ; warning: closes nothing
(display (double 21)) ; expect: 42
