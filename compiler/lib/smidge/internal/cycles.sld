;;; Finding cycles in data, and attaching notes to objects by their identity.
(define-library (smidge internal cycles)
  (import (scheme base) (smidge primitives) (smidge internal tables))
  (export %container? %wrapped %circular? %make-marks %mark %mark!)
  (begin
    ;; What multiple values or an error object print inside them, where they are printed at all.
    (define (%wrapped object)
      (cond-expand
        (large (and (%record? object)
                    (cond ((%instance? object 3) (%field object 1))
                          ((%instance? object 4) (%field object 2))
                          (else #f))))
        (else #f)))

    (define (%container? object) (or (pair? object) (vector? object) (%wrapped object)))

    ;; A walk of circular data descends for ever along a path that repeats, so it is enough to
    ;; compare each container with one ancestor, renewed whenever the depth reaches a power of two.
    (define (%circular? object)
      (let walk ((object object) (ancestor #f) (depth 1))
        (and (%container? object)
             (or (eq? object ancestor)
                 (let ((ancestor (if (%= (%and depth (%subtract depth 1)) 0) object ancestor))
                       (depth (%add depth 1)))
                   (cond ((pair? object)
                          (or (walk (car object) ancestor depth)
                              (walk (cdr object) ancestor depth)))
                         ((%wrapped object) => (lambda (inner) (walk inner ancestor depth)))
                         (else
                          (let loop ((index 0))
                            (and (%< index (vector-length object))
                                 (or (walk (vector-ref object index) ancestor depth)
                                     (loop (%add index 1))))))))))))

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
