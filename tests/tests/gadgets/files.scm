;; Lists, copies, appends to, replaces and deletes files, and makes a folder outgrow its cluster.
(mount-sd-card 4)
(sd-card-clock! (lambda () '(2026 12 31 23 59 58)))
(try (sd-card-files))

(let ((in (open-binary-input-file "/Logs/in.txt")) (out (open-binary-output-file "copy.txt")))
  (do ((byte (read-u8 in) (read-u8 in)) (count 1 (+ count 1))) ((eof-object? byte) (close-port out))
    (write-u8 byte out)
    ;; The port that takes over closes the other, at the very end of a cluster.
    (when (= count 1024) (set! out (open-binary-append-file "copy.txt")))))

(call-with-port (open-append-file "COPY.TXT") (lambda (port) (write-string "é\n" port)))
(with-output-to-file "old" (lambda () (display "new")))
(delete-file "alongn~1.tex")

(do ((n 0 (+ n 1))) ((= n 16))
  (call-with-output-file (string-append "logs/" (number->string n) ".n")
    (lambda (port) (display n port))))

(try (sd-card-files))
(try (sd-card-file-size "copy.txt"))
(try (length (sd-card-files "logs")))
(try (file-exists? "nowhere/old"))
