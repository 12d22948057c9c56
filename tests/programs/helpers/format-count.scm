(format #t "~a and ~a" 1) ; warning: takes 2 arguments, but is given 1
; fault: too few arguments
; boards: desktop
