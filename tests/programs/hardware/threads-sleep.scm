;;; Sleepers wake in order, and the program ends with its last thread.
; boards: desktop uno
(define (after delay name) (spawn (lambda () (sleep-ms delay) (display name) (newline))))

(after 300 "third")
(after 100 "first")
(after 200 "second")
(display "main\n")
; expect: main
; expect: first
; expect: second
; expect: third
