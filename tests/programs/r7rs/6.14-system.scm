; boards: desktop
(import (scheme base) (scheme write) (scheme process-context) (scheme time))
(define (show object) (display object) (newline))
(show (list (string? (car (command-line))) (string? (get-environment-variable "PATH"))))
; expect: (#t #t)
(show (get-environment-variable "NO SUCH VARIABLE")) ; expect: #f
(show (equal? (cdr (assoc "PATH" (get-environment-variables))) (get-environment-variable "PATH")))
; expect: #t
(show (list (> (current-second) 1.6e9) (exact-integer? (current-jiffy)) (> (jiffies-per-second) 0)))
; expect: (#t #t #t)
(show (eof-object? (peek-char))) ; expect: #t
(show (and (memq 'r7rs (features)) #t)) ; expect: #t
