;;; A fault in a thread is reported at its line.
; boards: desktop uno
(define (first-of items)
  (sleep-ms 5)
  (display (car items))) ; fault: not a pair

(spawn (lambda () (first-of $tick)))
(spawn (lambda () (sleep-ms 1000)))
