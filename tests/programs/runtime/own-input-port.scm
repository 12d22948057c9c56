(import (scheme base) (scheme write) (smidge ports))
(define bytes '(#xce #xbb 33))
(define (next) (let ((byte (car bytes))) (set! bytes (cdr bytes)) byte))
(define port (utf8-port (make-binary-input-port next (lambda () (pair? bytes)))))
(display (read-char port))
(display (read-char port))
(display (if (char-ready? port) "more" "dry")) ; expect: λ!dry
