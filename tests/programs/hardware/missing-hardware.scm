;;; A missing pin or I2C device is an error that can be caught.
; boards: desktop mega
(define (try thunk) (display (guard (error ((error-object? error) "caught ")) (thunk) "passed ")))

(try (lambda () (digital-write 99 #t)))
(try (lambda () (analog-write 0 128)))
(try (lambda () (attach-int 7 newline rising)))
(try (lambda () (i2c-read #x29 1)))
(display "end") ; expect: caught caught caught caught end
