;;; Tower numbers, and several data on one port.
; boards: desktop
(define (show . items) (write items) (newline))

(define out (open-output-bytevector))
(for-each (lambda (x) (write-packed x out)) (list (- (expt 3 50)) -2/3 1.5+2i 5e-324 1e308))

(define in (open-input-bytevector (get-output-bytevector out)))
(show (let next () (let ((x (read-packed in))) (if (eof-object? x) '() (cons x (next))))))
; expect: ((-717897987691852588770249 -2/3 1.5+2i 5.0e-324 1.0e+308))
