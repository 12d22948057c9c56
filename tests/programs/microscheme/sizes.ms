;; stacksize and heapsize count bytes: on an Uno, two to a word.
; boards: uno
; stress: no
(define before (heapsize))
(define kept (make-vector 50))
(display (div (- (heapsize) before) 10))
(newline)                             ; expect: 10
(define (depth n) (if (zero? n) (stacksize) (+ (depth (- n 1)) (vector-ref kept n))))
(display (>= (- (depth 20) (depth 0)) 60))   ; expect: #t
