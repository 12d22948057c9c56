(format #t "~q" 1) ; warning: `~q` is not a directive
; fault: malformed template
; boards: desktop
