;; serial-write sends one byte, and serial-send a word with its high byte first.
; input: ok
(serial-write #\A)
(serial-write (+ 256 66))
(serial-send #x4344)
(serial-write #\newline)              ; expect: ABCD
(define (await) (if (serial-available) (serial-read) (await)))
(let ((first (await)))
  (serial-write (serial-read))
  (serial-write first)
  (display (char? first)))            ; expect: ko#t
