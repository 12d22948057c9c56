;; Uses a card in every way. Only the driver's own errors are caught.
(import (smidge drivers sd-card))

(define (own? trouble)
  (and (error-object? trouble)
       (or (file-error? trouble) (string-prefix? "sd-card" (error-object-message trouble)))))

(define-syntax attempt
  (syntax-rules () ((_ work ...) (guard (trouble ((own? trouble) #f)) work ...))))

(when (attempt (mount-sd-card 4) #t)
  (attempt (sd-card-files))
  (attempt (sd-card-file-size "a.txt"))
  (attempt (call-with-port (open-binary-input-file "a.txt") (lambda (port) (read-bytevector 2100 port))))
  (attempt (call-with-port (open-append-file "b.txt") (lambda (port) (write-string "more" port))))
  (attempt (delete-file "c.txt"))
  (attempt (call-with-output-file "d.txt" newline)))
