;; Fixed-point numbers have four decimals.
(include "libraries/xtypes.ms")
(define (show x) (display (whole x)) (serial-write #\space) (display (frac x)) (newline))
(show (fp+ (fp 4 5000) (fp 0 7500)))  ; expect: 5 2500
(show (fp- (fp 4 5000) (fp 0 7500)))  ; expect: 3 7500
(show (fp* (fp 180 5000) (fp 100 2500)))    ; expect: 18095 1250
(show (fp/ (fp 22 0) (fp 7 0)))       ; expect: 3 1428
(show (fp/ (fp 32000 0) (fp 32767 0)))      ; expect: 0 9765
(display (and (fp? l1) (fp= l1 l1) (fp< l0 l1) (fp> l1 l0) (fp<= l0 l0) (¬ (fp>= l0 l1))))
; expect: #t
