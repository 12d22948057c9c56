;; What is for another model is not even compiled.
; boards: mega desktop
(define model "none")
(@if-model "UNO" (set! model "UNO"))
(@if-model "MEGA" (set! model "MEGA"))
(@if-model "LEO" (asm "NOP"))
(display model)                       ; expect: MEGA
