;; Comments, identifiers and datum labels.
(import (scheme base) (scheme write))
(define (show object) (write object) (newline))
#| A block #| with another |# inside |#
(show '(1 #;(2 3) 4 #; #; 5 6 7)) ; expect: (1 4 7)
(show (map symbol->string '(+ - ... ->x +a -.b a.b !$%&*/:<=>?^_~)))
; expect: ("+" "-" "..." "->x" "+a" "-.b" "a.b" "!$%&*/:<=>?^_~")
(show (symbol->string '|two words|)) ; expect: "two words"
(show (eq? 'abc '|a\x62;c|)) ; expect: #t
(show (eq? 'abc 'ABC)) ; expect: #f
#!fold-case
(show (EQ? 'abc 'ABC)) ; expect: #t
#!no-fold-case
(show (list #true #false #x1F #b-101 #o17 #e2.0)) ; expect: (#t #f 31 -5 15 2)
(show (string->list "a\tb\x41;\\\"")) ; expect: (#\a #\tab #\b #\A #\\ #\")
(show "one \
       line") ; expect: "one line"
