(write (list (string-split " set\tled  1 ") (string-split "") (string-split "a, b, " ", ")))
; expect: (("set" "led" "1") () ("a" "b" ""))
