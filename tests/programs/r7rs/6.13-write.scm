(import (scheme base) (scheme write))
(define (show object) (write object) (newline))
(show '("a\"b\\c\n" #\a #\space sym (1 . 2))) ; expect: ("a\"b\\c\n" #\a #\space sym (1 . 2))
(show -100000) ; expect: -100000
