(import (scheme base) (scheme write))
(define (show object) (write object) (newline))
(define out (open-output-string))
(write 'a out)
(write-string "0123" out 1 3)
(display '("x" #\y 12) out)
(parameterize ((current-output-port out)) (write-char #\!) (newline))
(show (get-output-string out)) ; expect: "a12(x y 12)!\n"
(show (map (lambda (test) (test out))
           (list port? input-port? output-port? textual-port? output-port-open?)))
; expect: (#t #f #t #t #t)
(show (call-with-port out (lambda (port) 'result))) ; expect: result
(show (output-port-open? out)) ; expect: #f
(show (guard (condition (else 'refused)) (write-char #\a out))) ; expect: refused
(show (parameterize ((current-input-port (open-input-string "z"))) (read-char))) ; expect: #\z
