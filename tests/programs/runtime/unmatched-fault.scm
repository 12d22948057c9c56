;; A fault that no clause takes is reported as if there had been no guard.
; boards: desktop uno
(define (second items)
  (car (cdr items))) ; fault: not a pair
(guard (condition ((string? condition) 'unused))
  (second (list 1)))
