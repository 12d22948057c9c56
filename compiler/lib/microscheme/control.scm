;;; Loops, failure, equality and output.

(define (forever thunk)
  (do () (#f) (thunk)))

;; The VM's own addition, so that a range which ends at 32767 does end.
(define (for first last procedure)
  (do ((n first (+ n 1)))
      ((> n last) #f)
    (procedure n)))

;; Applies a procedure to its own result, `count` times.
(define ($ procedure count value)
  (if (= count 0) value ($ procedure (- count 1) (procedure value))))

(define (for-both procedure pair)
  (procedure (car pair))
  (procedure (cdr pair)))

(define (error) (%fail 'error '()))

(define (assert holds) (or holds (error)))

;; Scheme's would bring the strings and bytevectors that a `.ms` program cannot make.
(define (equal? a b)
  (cond ((pair? a) (and (pair? b) (equal? (car a) (car b)) (equal? (cdr a) (cdr b))))
        ((vector? a) (and (vector? b) (equal? (vector->list a) (vector->list b))))
        (else (eqv? a b))))

(define (display object)
  (if (string? object)
      (for-each-vector write-byte object)
      (scheme-display object)))

(define (write-byte char) (serial-write (char->integer char)))
