;;; The older names for reading a pin. `set-ddr` and `set-pin` are always there.

(define (get-ddr pin) (output? pin))
(define (get-pin pin) (high? pin))
