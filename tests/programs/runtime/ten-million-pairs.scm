; boards: desktop
; stress: no
(define items (make-list 10000000 'item))
(gc)
(display (length items)) ; expect: 10000000
