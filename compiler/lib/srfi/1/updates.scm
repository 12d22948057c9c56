;;; The linear updates that do work in place, since programs commonly count on it.

(define (take! items size)
  (cond ((= size 0) '())
        (else (set-cdr! (drop items (- size 1)) '())
              items)))

(define (drop-right! items size)
  (do ((lead (drop items size) (cdr lead))
       (kept 0 (+ kept 1)))
      ((not (pair? lead)) (take! items kept))))

(define (split-at! items size)
  (let ((back (drop items size)))
    (values (take! items size) back)))

(define (join! front back)
  (cond ((null? front) back)
        (else (set-cdr! (last-pair front) back)
              front)))

(define (concatenate! lists) (reduce-right join! '() lists))

(define append!
  (case-lambda
    ((front back) (join! front back))
    (lists (concatenate! lists))))

(define (append-reverse! items tail)
  (if (null? items)
      tail
      (let ((rest (cdr items)))
        (set-cdr! items tail)
        (append-reverse! rest items))))

(define (reverse! items) (append-reverse! items '()))

(define (map! procedure items . others)
  (fold-tails (lambda (tails result) (set-car! (car tails) (apply procedure (%cars tails))) result)
              items
              (cons items others)))
