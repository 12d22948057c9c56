;; The card has room for 1,024 bytes, its root for 30 more files, and BIG is read-only.
(try (open-input-file "big"))
(mount-sd-card 4)
(for-each (lambda (name) (try (open-output-file name)))
          '("" "ninechars" "a.text" "a b" ".a" "a.b.c" "none/a" "big"))
(try (guard (trouble (#t (file-error? trouble))) (open-input-file "none")))
(try (delete-file "none"))

(call-with-output-file "gone" (lambda (port) (write-string "abc" port)))
(define stale (open-input-file "gone"))
(delete-file "gone")

(define log (open-output-file "log"))
(try (do () (#f) (write-char #\x log)))
(close-port log)
(try (read-char stale))
(try (do ((n 0 (+ n 1))) (#f) (close-port (open-output-file (number->string n)))))
