;;; A literal that small numbers cannot hold.
; boards: uno
(display 1/3) ; error: --numbers full
