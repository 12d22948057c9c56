;;; Calling procedures: apply, multiple values and mapping.
;;;
;;; Any number of values but one travel as a record that holds their list. Maps build their results
;;; backward and then copy them, so a continuation that re-enters one changes no earlier result.
(define-library (smidge internal control)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal lists))
  (export (rename %procedure? procedure?) apply values call-with-values map for-each
          %list->values %all-pairs? %cars %cdrs)
  (begin
    (define apply
      (case-lambda
        ((procedure arguments) (%apply procedure arguments))
        ((procedure first arguments) (%apply procedure (cons first arguments)))
        ((procedure first . rest)
         (let ((backward (reverse (cons first rest))))
           (%apply procedure (%append-reverse (cdr backward) (car backward)))))))

    (define (%list->values items)
      (if (and (pair? items) (null? (cdr items))) (car items) (%record 3 items)))

    (define (values->list object)
      (if (%instance? object 3) (%field object 1) (list object)))

    (define values
      (case-lambda
        ((a) a)
        ((a b) (%record 3 (list a b)))
        (items (%record 3 items))))

    (define (call-with-values producer consumer)
      (%apply consumer (values->list (producer))))

    ;; Whether none of the lists has ended.
    (define (%all-pairs? lists)
      (or (null? lists) (and (not (null? (car lists))) (%all-pairs? (cdr lists)))))

    (define (%cars lists) (if (null? lists) '() (cons (caar lists) (%cars (cdr lists)))))
    (define (%cdrs lists) (if (null? lists) '() (cons (cdar lists) (%cdrs (cdr lists)))))

    (define map
      (case-lambda
        ((procedure items)
         (do ((items items (cdr items))
              (results '() (cons (procedure (car items)) results)))
             ((null? items) (reverse results))))
        ((procedure left right)
         (do ((left left (cdr left))
              (right right (cdr right))
              (results '() (cons (procedure (car left) (car right)) results)))
             ((or (null? left) (null? right)) (reverse results))))
        ((procedure first . rest)
         (do ((lists (cons first rest) (%cdrs lists))
              (results '() (cons (%apply procedure (%cars lists)) results)))
             ((not (%all-pairs? lists)) (reverse results))))))

    (define for-each
      (case-lambda
        ((procedure items)
         (do ((items items (cdr items)))
             ((null? items))
           (procedure (car items))))
        ((procedure left right)
         (do ((left left (cdr left))
              (right right (cdr right)))
             ((or (null? left) (null? right)))
           (procedure (car left) (car right))))
        ((procedure first . rest)
         (do ((lists (cons first rest) (%cdrs lists)))
             ((not (%all-pairs? lists)))
           (%apply procedure (%cars lists))))))))
