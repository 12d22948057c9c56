; status: 3
(import (scheme base) (scheme write) (scheme process-context))
(dynamic-wind (lambda () #f) (lambda () (exit 3)) (lambda () (display "unwound\n")))
; expect: unwound
(display "not reached\n")
