; boards: desktop
(import (scheme base) (scheme write) (scheme file) (scheme read))
(define (show object) (write object) (newline))
(with-output-to-file "data.txt" (lambda () (write '(1 "twö" #\3)) (display " rest\nlast")))
(show (file-exists? "data.txt")) ; expect: #t
(show (call-with-input-file "data.txt"
        (lambda (port) (let ((a (read port))) (list a (read-line port))))))
; expect: ((1 "twö" #\3) " rest")
(show (call-with-port (open-binary-input-file "data.txt") read-u8)) ; expect: 40
(call-with-port (open-binary-output-file "data.txt")
        (lambda (port) (write-bytevector #u8(206 187) port)))
(show (with-input-from-file "data.txt" read-line)) ; expect: "λ"
(delete-file "data.txt")
(show (file-exists? "data.txt")) ; expect: #f
