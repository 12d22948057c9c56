(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(show (vector-map (lambda (a b) (* a b)) #(1 2 3) #(4 5))) ; expect: #(4 10)
(show (string-map (lambda (char) (integer->char (+ (char->integer char) 1))) "HAL")) ; expect: IBM
(vector-for-each display #(1 2 3))
(string-for-each display "abc")
(newline) ; expect: 123abc
