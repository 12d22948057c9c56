;; GPIOR0 is a spare byte of I/O memory on both AVR boards.
; boards: desktop uno mega
(define gpior0 #x3e)
(set-register-state gpior0 #x151)
(set-digital-state gpior0 #x02 #t)
(set-digital-state gpior0 #x10 #f)
(display (register-state gpior0))
(newline)                             ; expect: 67
(display (digital-state gpior0 #x03))
(display (digital-state gpior0 #x06))
(newline)                             ; expect: #t#f
