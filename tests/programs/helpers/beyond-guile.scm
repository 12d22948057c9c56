;; What Guile lacks, or takes only with a character set.
(import (srfi 13) (rename (srfi 23) (error complain)))
(write (list (string-tokenize "a1b22" char-numeric?)
             (match '(move 1 2 3) (`(move ,x ,@more) (list x more)))
             (guard (problem (else (error-object-message problem))) (complain "late"))
             (cond-expand ((and srfi-2 srfi-8 srfi-9 srfi-11 srfi-23 srfi-26
                               srfi-27 srfi-28 srfi-34 srfi-60 srfi-64) #t))))
; expect: (("1" "22") (1 (2 3)) "late" #t)
