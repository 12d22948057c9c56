;; Adds three readings to a file on an SD card, and shows what the card then holds. For a Mega.
(import (smidge drivers sd-card))

(mount-sd-card 53)

(let ((log (open-append-file "log.csv")))
  (do ((count 1 (+ count 1))) ((> count 3))
    (write-string (number->string count) log)
    (write-string "," log)
    (write-string (number->string (analog-read 0)) log)
    (newline log)
    (flush-output-port log) ; From here on, a power cut cannot lose the line.
    (sleep-ms 1000))
  (close-port log))

(for-each (lambda (name) (display name) (newline)) (sd-card-files))

(call-with-input-file "log.csv"
  (lambda (log)
    (do ((line (read-line log) (read-line log))) ((eof-object? line))
      (display line)
      (newline))))
