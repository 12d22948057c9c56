;;; Stable merge sort of lists, by relinking their pairs. It allocates one pair a merge, and its
;;; depth is the logarithm of the length.
(define-library (smidge internal merge-sort)
  (import (scheme base) (smidge primitives))
  (export %merge! %sort! %sorted?)
  (begin
    (define (%merge! less? left right)
      (let ((head (list #f)))
        (let loop ((last head) (left left) (right right))
          (cond ((null? left) (%set-cdr! last right))
                ((null? right) (%set-cdr! last left))
                ((less? (car right) (car left))
                 (%set-cdr! last right)
                 (loop right left (cdr right)))
                (else (%set-cdr! last left) (loop left (cdr left) right))))
        (cdr head)))

    (define (%sort! less? items)
      (let sort ((items items) (count (length items)))
        (if (%< count 2)
            items
            (let* ((half (%shift count -1))
                   (last (list-tail items (%subtract half 1)))
                   (back (cdr last)))
              (%set-cdr! last '())
              (%merge! less? (sort items half) (sort back (%subtract count half)))))))

    (define (%sorted? less? items)
      (or (null? items)
          (null? (cdr items))
          (and (not (less? (cadr items) (car items))) (%sorted? less? (cdr items)))))))
