(display (list (map-range 512 0 1023 0 255) (map-range 3 0 10 100 0) (map-range 0.5 0 1 10 20)))
(display (list (constrain -1 0 9) (constrain 5 0 9) (constrain 12 0 9) (high-byte 4660) (low-byte -1)))
(display (list high low))
; expect: (127 70 15.0)(0 5 9 18 255)(#t #f)
