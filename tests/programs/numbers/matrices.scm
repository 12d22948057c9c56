;;; Matrices.
; boards: desktop
(import (scheme base) (scheme write) (smidge math))
(define (show . items) (write items) (newline))

(define (show-matrices . matrices) (apply show (map matrix->list matrices)))
(define a (list->matrix '((1 2 3) (4 5 6))))
(define step (list->matrix '((1 1) (1 0))))

(show (matrix-row a) (matrix-col a) (matrix-ref a 2 1) (matrix? a) (matrix-square? a))
; expect: (2 3 4 #t #f)
(show-matrices (m* a (matrix-transpose a)) (m/ step 2) (m+ step (m* 2 step)))
; expect: (((14 32) (32 77)) ((1/2 1/2) (1/2 0)) ((3 3) (3 0)))
(show (matrix-ref (m-expt step 100) 1 2) (matrix-tr (m-expt step 5))) ; expect: (354224848179261915075 11)
(show (matrix-ident? (m-expt step 0)) (matrix-zero? (m- a a)) (m= a step)) ; expect: (#t #t #f)

(define b (make-matrix 2 2))
(matrix-set! b 1 2 7)
(show-matrices b) ; expect: (((0 7) (0 0)))
(m* a a) ; fault: wrong shape
