(display (map string->integer '("0" "+12" "-2147483648" "2147483647" "" "-" "1-" "--1" "1.5" "9:")))
; expect: (0 12 -2147483648 2147483647 #f #f #f #f #f #f)
(newline)
(display (cond-expand (full-numbers #f) (else (string->integer "99999999999999999999")))) ; expect: #f
