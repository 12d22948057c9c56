;;; SRFI 132: sorting, with the ordering first. Every sort here is stable.
(define-library (srfi 132)
  (import (scheme base) (scheme case-lambda) (smidge internal merge-sort))
  (export (rename %sorted? list-sorted?) vector-sorted?
          list-sort (rename list-sort list-stable-sort)
          (rename %sort! list-sort!) (rename %sort! list-stable-sort!)
          vector-sort (rename vector-sort vector-stable-sort)
          vector-sort! (rename vector-sort! vector-stable-sort!)
          list-merge (rename %merge! list-merge!) vector-merge vector-merge!
          list-delete-neighbor-dups (rename list-delete-neighbor-dups list-delete-neighbor-dups!)
          vector-delete-neighbor-dups vector-delete-neighbor-dups!
          vector-find-median vector-find-median! vector-select! vector-separate!)
  (begin
    ;; A procedure whose last arguments are an optional range of `vector`, which is `items`.
    (define-syntax over-range
      (syntax-rules ()
        ((_ name (argument ...) (vector start items) body ...)
         (case-lambda
           ((argument ...) (name argument ... 0))
           ((argument ... start) (name argument ... start (vector-length vector)))
           ((argument ... start end) (let ((items (vector->list vector start end))) body ...))))))

    (define (store! vector start items) (vector-copy! vector start (list->vector items)))

    (define (list-sort less? items) (%sort! less? (list-copy items)))
    (define (list-merge less? left right) (%merge! less? (list-copy left) (list-copy right)))

    (define vector-sorted?
      (over-range vector-sorted? (less? vector) (vector start items) (%sorted? less? items)))

    (define vector-sort
      (over-range vector-sort (less? vector) (vector start items)
        (list->vector (%sort! less? items))))

    (define vector-sort!
      (over-range vector-sort! (less? vector) (vector start items)
        (store! vector start (%sort! less? items))))

    (define vector-merge
      (case-lambda
        ((less? left right left-start left-end . right-range)
         (list->vector (%merge! less?
                                (vector->list left left-start left-end)
                                (apply vector->list right right-range))))
        ((less? left right start) (vector-merge less? left right start (vector-length left)))
        ((less? left right) (vector-merge less? left right 0))))

    (define vector-merge!
      (case-lambda
        ((less? to left right) (vector-merge! less? to left right 0))
        ((less? to left right at . ranges)
         (vector-copy! to at (apply vector-merge less? left right ranges)))))

    (define (list-delete-neighbor-dups same? items)
      (do ((items items (cdr items))
           (kept '()
                 (if (and (pair? kept) (same? (car kept) (car items)))
                     kept
                     (cons (car items) kept))))
          ((null? items) (reverse kept))))

    (define vector-delete-neighbor-dups
      (over-range vector-delete-neighbor-dups (same? vector) (vector start items)
        (list->vector (list-delete-neighbor-dups same? items))))

    (define vector-delete-neighbor-dups!
      (over-range vector-delete-neighbor-dups! (same? vector) (vector start items)
        (let ((kept (list-delete-neighbor-dups same? items)))
          (store! vector start kept)
          (+ start (length kept)))))

    (define vector-find-median!
      (case-lambda
        ((less? vector default)
         (vector-find-median! less? vector default (lambda (a b) (/ (+ a b) 2))))
        ((less? vector default mean)
         (vector-sort! less? vector)
         (let* ((size (vector-length vector)) (middle (quotient size 2)))
           (cond ((= size 0) default)
                 ((odd? size) (vector-ref vector middle))
                 (else (mean (vector-ref vector (- middle 1)) (vector-ref vector middle))))))))

    (define (vector-find-median less? vector . rest)
      (apply vector-find-median! less? (vector-copy vector) rest))

    (define vector-select!
      (over-range vector-select! (less? vector rank) (vector start items)
        (list-ref (%sort! less? items) rank)))

    (define (vector-separate! less? vector rank . range) (apply vector-sort! less? vector range))))
