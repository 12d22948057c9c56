;; Far more rounds than an Uno has words of memory.
; boards: desktop uno
(define (spin n)
  (case (remainder n 6)
    ((0) (cond ((= n 0) "done") ((- n 1) => hop)))
    ((1) (and #t (hop (- n 1))))
    ((2) (or #f (hop (- n 1))))
    ((3) (when #t (hop (- n 1))))
    ((4) (unless #f (let* ((m (- n 1))) (hop m))))
    (else (do () (#t (hop (- n 1)))))))
(define next spin)
(define (hop n) (next n))
(set! next (lambda (n) (spin n)))
(display (spin 12000)) ; expect: done
