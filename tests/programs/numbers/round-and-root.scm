;;; Floats are rounded by adding a large one, and a root starts from a guess made with integers.
(define (show procedure numbers)
  (for-each (lambda (x) (write (procedure x)) (write-char #\;)) numbers)
  (newline))

(show round '(0.5 1.5 2.5 -0.4 -2.5 -3.5 0.49)) ; expect: 0.0;2.0;2.0;-0.0;-2.0;-4.0;0.0;
(show (lambda (x) (exact (round x))) '(4194303.5 8388609.0 -8388607.5)) ; expect: 4194304;8388609;-8388608;
(show (lambda (root) (= (sqrt (* root root)) root)) '(0.25 1.0 1.5 4096.0 65536.0)) ; expect: #t;#t;#t;#t;#t;
