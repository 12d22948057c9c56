;; Integers are unsigned, have 15 bits and wrap.
(define (show x) (display x) (newline))
(define box (vector 32767 200))
(show (+ 32767 1))                    ; expect: 0
(show (+ (vector-ref box 0) 3))       ; expect: 2
(show (- 0 1))                        ; expect: 32767
(show (* (vector-ref box 1) 200))     ; expect: 7232
(show (+ 16383 1))                    ; expect: 16384
(show (div (- 0 1) 10))               ; expect: 3276
(show (mod 17 5))                     ; expect: 2
(show (>> 32767))                     ; expect: 16383
(show (<< #x4001))                    ; expect: 2
(show (| #b1100 #b1010))              ; expect: 14
(show (& #b1100 #b1010))              ; expect: 8
(show (^ #b1100 #b1010))              ; expect: 6
(show (~ 1))                          ; expect: 32766
(show (char->number (number->char 321)))   ; expect: 65
