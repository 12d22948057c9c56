;; A guard's clauses are tried outside the body's extent, which is entered again to raise anew.
(import (scheme base) (scheme write))
(display
 (guard (condition (else condition))
   (dynamic-wind (lambda () (display "in "))
                 (lambda () (raise "raised"))
                 (lambda () (display "out ")))))
(newline) ; expect: in out raised
