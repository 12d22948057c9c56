(define saved
  (guard (condition (else condition))
    (error "valve stuck" 7) ; fault: valve stuck
    'unused))
(display "later") ; expect: later
(raise saved)
