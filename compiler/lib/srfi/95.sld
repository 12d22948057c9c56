;;; SRFI 95: stable sorting of lists, vectors and strings, with the sequence first.
(define-library (srfi 95)
  (import (scheme base) (scheme case-lambda) (smidge internal merge-sort))
  (export sort sort! sorted? merge merge!)
  (begin
    ;; A procedure whose last arguments are an ordering and, optionally, a key to order by.
    (define-syntax ordering
      (syntax-rules ()
        ((_ name (argument ... less?) body)
         (case-lambda
           ((argument ... less?) body)
           ((argument ... less? key) (name argument ... (lambda (a b) (less? (key a) (key b)))))))))

    (define (fresh-list sequence)
      (cond ((vector? sequence) (vector->list sequence))
            ((string? sequence) (string->list sequence))
            (else (list-copy sequence))))

    (define sort
      (ordering sort (sequence less?)
        (let ((items (%sort! less? (fresh-list sequence))))
          (cond ((vector? sequence) (list->vector items))
                ((string? sequence) (list->string items))
                (else items)))))

    ;; A list keeps its own pairs in their order, so whatever refers to it sees it sorted.
    (define sort!
      (ordering sort! (sequence less?)
        (do ((items (%sort! less? (fresh-list sequence)) (cdr items))
             (index 0 (+ index 1))
             (pair sequence (if (pair? pair) (cdr pair) pair)))
            ((null? items) sequence)
          (cond ((vector? sequence) (vector-set! sequence index (car items)))
                ((string? sequence) (string-set! sequence index (car items)))
                (else (set-car! pair (car items)))))))

    (define sorted? (ordering sorted? (sequence less?) (%sorted? less? (fresh-list sequence))))
    (define merge! (ordering merge! (left right less?) (%merge! less? left right)))

    (define merge
      (ordering merge (left right less?) (%merge! less? (list-copy left) (list-copy right))))))
