;; A string is a vector of characters that can be changed.
(define (say text) (for-each-vector serial-write text) (serial-write #\newline))
(define (greeting) "hello")
(define text (greeting))
(vector-set! text 0 #\j)
(say text)                            ; expect: jello
(say (greeting))                      ; expect: hello
(say (vector #\lparen #\space #\rparen))   ; expect: ( )
(say "a\n°")                          ; expect: a\n°
(say (if (and (vector? text) (string? text) (not (string? (vector 1)))) "yes" "no"))   ; expect: yes
(say (vector-concat "con" "cat"))     ; expect: concat
