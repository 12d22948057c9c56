(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (list (symbol? 'a) (symbol? "a") (symbol=? 'a 'a 'a) (symbol=? 'a 'b)))
; expect: (#t #f #t #f)
(show (string-length (symbol->string 'Seven77))) ; expect: 7
(show (eq? 'known (string->symbol "known"))) ; expect: #t
(define name (string #\n #\e #\w))
(define made (string->symbol name))
(string-set! name 0 #\f)
(show (list made (eq? made (string->symbol "new")) (eq? made (string->symbol name))))
; expect: (new #t #f)
