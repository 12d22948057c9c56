(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define text (string-copy "abcdef"))
(string-copy! text 2 text 0 3)
(show text) ; expect: ababcf
(string-copy! text 0 text 3)
(show text) ; expect: bcfbcf
(string-fill! text #\€ 4)
(string-set! text 0 #\_)
(show text) ; expect: _cfb€€
