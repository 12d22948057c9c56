;; Cases at the edges, which Microscheme itself gets wrong.
(define (seven) 7)
(display (apply seven '()))
(for 32766 32767 (λ (n) (display (mod n 10))))
(for-each-vector-reverse display "")
(newline)                             ; expect: 767
