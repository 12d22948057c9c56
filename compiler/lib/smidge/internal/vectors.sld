;;; Vectors.
(define-library (smidge internal vectors)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal arrays))
  (export (rename %vector? vector?) (rename %vector-length vector-length)
          (rename %vector-ref vector-ref) (rename %vector-set! vector-set!) make-vector vector
          vector->list list->vector vector->string string->vector vector-copy vector-copy!
          vector-append vector-fill! vector-map vector-for-each)
  (begin
    (define make-vector
      (case-lambda
        ((size) (%make-vector size 0))
        ((size fill) (%make-vector size fill))))

    (define vector
      (case-lambda
        ((a) (%vector a))
        ((a b) (%vector a b))
        ((a b c) (%vector a b c))
        ((a b c d) (%vector a b c d))
        (items (list->vector items))))

    (define (list->vector items) (%list->array make-vector %vector-set! items))
    (define vector->list (%array->list vector->list %vector-length %vector-ref))

    (define vector-copy
      (%array-copy vector-copy %vector-length %vector-ref make-vector %vector-set! %copy-items!))
    (define vector->string
      (%array-copy vector->string %vector-length %vector-ref make-string %string-set!))
    (define string->vector
      (%array-copy string->vector %string-length %string-ref make-vector %vector-set!))

    (define vector-copy!
      (%array-copier vector-copy! %vector-length %vector-ref %vector-set! %copy-items!))
    (define vector-fill! (%array-filler vector-fill! %vector-length %vector-set! %fill-items!))
    (define (vector-append . vectors)
      ((%array-joiner %vector-length %vector-ref make-vector %vector-set! %copy-items!) vectors))
    (define vector-map
      (%array-mapper %vector-length %vector-ref make-vector %vector-set! vector->list list->vector))
    (define vector-for-each (%array-walker %vector-length %vector-ref vector->list))))
