(include "libraries/ascii.ms")
(define (say codes) (for-each-vector serial-write codes) (newline))
(say (number->ascii 420))                         ; expect: 00420
(say (long->ascii (cons 99 4020)))                ; expect: 00994020
(say (trim-leading-zeros (number->ascii 1005)))   ; expect: 1005
(say (trim-leading-zeros (number->ascii 0)))      ; expect: 0
