(for-each (lambda (x places) (display (number->decimal-string x places)) (newline))
          '(2.675 101325.25 9.995 -2.5 1e20 1e-12 5 +inf.0)
          '(2 3 2 0 1 13 2 1))
; expect: 2.68
; expect: 101325.250
; expect: 10.00
; expect: -3
; expect: 100000000000000000000.0
; expect: 0.0000000000010
; expect: 5.00
; expect: +inf.0
(format #t "~4,'0d~%" -7) ; expect: -007
