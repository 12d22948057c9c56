;; Ranges include their ends.
(define (say text) (for-each-vector serial-write text) (serial-write #\newline))
(define (digit n) (serial-write (+ n 48)))
(say (sub-vector "abcdef" 1 3))       ; expect: bcd
(say (vector-copy "abcdef" "....." 1 2 3))    ; expect: ...bc
(say (vector-copy! "....." 0 "abcdef" 4 5))   ; expect: ef...
(for 2 5 digit)
(for 5 2 digit)
(say "")                              ; expect: 2345
(for-each-vector-reverse digit (vector 1 2 3))
(digit (vector-length (make-vector 7)))
(digit (vector-last "abc"))
(digit (vector-first (vector 4 0 0) zero?))
(say "")                              ; expect: 321721
(say (list->vector (reverse (vector->list "abc"))))   ; expect: cba
