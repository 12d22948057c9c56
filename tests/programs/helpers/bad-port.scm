(display "Temp: " 5) ; warning: `display` takes a port here
; fault: not a port
