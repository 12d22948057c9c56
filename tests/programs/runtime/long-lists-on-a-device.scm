;; The list procedures need no stack for a list's length.
; boards: desktop uno
(define items (make-list 110 1))
(display (length (append (map (lambda (n) (+ n 1)) (list-copy items)) items))) ; expect: 220
