;;; Procedures with a rest parameter that are called as values, with the heap filling meanwhile.
(define (digits items) (if (null? items) 0 (+ (car items) (* 4 (digits (cdr items))))))
(define (adding base) (lambda (first . rest) (+ base first (* 2 (digits rest)))))
(define procedures (vector (lambda all (digits all)) (adding 1) (adding 2) (lambda (a b . rest) b)))

(define (in-tail-position procedure) (procedure 3 2 1))

(define (each-count procedure)
  (list (procedure 1 2) (in-tail-position procedure) (procedure 1 0 2 3)
        (procedure 1 2 3 1 2 3) (procedure 1 0 0 0 0 0 0 1)))

(define (show index)
  (do ((round 0 (+ round 1))
       (results '() (each-count (vector-ref procedures index))))
      ((= round 40) (display results) (newline))))

(do ((index 0 (+ index 1))) ((= index 4)) (show index))
; expect: (9 27 225 3705 16385)
; expect: (6 16 114 1854 8194)
; expect: (7 17 115 1855 8195)
; expect: (2 2 0 2 0)

((vector-ref procedures (if (= $tick -1) 0 3)) 1) ; fault: arguments
