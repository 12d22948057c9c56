;;; What cannot be packed or unpacked is an error that can be caught.
; boards: desktop microbit
(define (show . items) (write items) (newline))

(define (refused? procedure) (lambda (x) (guard (error (#t #t)) (procedure x) #f)))
(define circle (list 1 2 3))
(set-cdr! (cddr circle) (cdr circle))
(define nest (vector 0))
(vector-set! nest 0 nest)

(show (map (refused? pack) (list car circle nest))) ; expect: ((#t #t #t))
(show (map (refused? unpack)
           '(#u8() #u8(1 2) #u8(255) #u8(140 1 1) #u8(132 255 255 255 127) #u8(135 1)
             #u8(130 128 176 3) #u8(136 128 255 127 1) #u8(138 1 0))))
; expect: ((#t #t #t #t #t #t #t #t #t))
; stress: no
