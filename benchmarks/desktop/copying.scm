;; Copies, cuts and joins a string of 10,000 characters, 2,000 times; the characters made.
(import (scheme base) (scheme write))
(define text (make-string 10000 #\x))
(define buffer (make-string 10000 #\y))
(do ((round 0 (+ round 1))
     (total 0 (+ total (string-length (string-append (substring text 0 round) (string-copy buffer))))))
    ((= round 2000) (display total) (newline))
  (string-copy! buffer 0 text round))
