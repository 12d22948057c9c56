;;; Finding cycles in data, and attaching notes to objects by their identity.
(define-library (smidge internal cycles)
  (import (scheme base) (smidge primitives) (smidge internal tables))
  (export %container? %circular? %make-marks %mark %mark!)
  (begin
    (define (%container? object) (or (pair? object) (vector? object)))

    ;; A walk of circular data descends for ever along a path that repeats, so it is enough to
    ;; compare each container with one ancestor, renewed whenever the depth reaches a power of two.
    (define (%circular? object)
      (let walk ((object object) (ancestor #f) (depth 1))
        (and (%container? object)
             (or (eq? object ancestor)
                 (let ((ancestor (if (%= (%and depth (%subtract depth 1)) 0) object ancestor))
                       (depth (%add depth 1)))
                   (if (pair? object)
                       (or (walk (car object) ancestor depth) (walk (cdr object) ancestor depth))
                       (let loop ((index 0))
                         (and (%< index (vector-length object))
                              (or (walk (vector-ref object index) ancestor depth)
                                  (loop (%add index 1)))))))))))

    ;; A mark is the pair of an object and its note. %mark gives it or false, and %mark! makes it
    ;; if there is none.
    (cond-expand
      (system
       (define (%make-marks) (%make-table eq? #f))
       (define (%mark marks object) (%table-entry marks object))
       (define (add-mark! marks mark) (%table-add! marks mark)))
      (else
       (define (%make-marks) (list #f))
       (define (%mark marks object) (assq object (cdr marks)))
       (define (add-mark! marks mark) (%set-cdr! marks (cons mark (cdr marks))))))

    (define (%mark! marks object note)
      (or (%mark marks object)
          (let ((mark (cons object note)))
            (add-mark! marks mark)
            mark)))))
