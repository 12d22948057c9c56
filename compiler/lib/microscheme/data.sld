;;; Microscheme's lists, vectors and control. A range includes its end, and a string is a vector.
(define-library (microscheme data)
  (import (rename (except (scheme base) string? list? equal? error)
                  (make-vector scheme-make-vector) (for-each scheme-for-each) (map scheme-map)
                  (member scheme-member) (vector-copy scheme-vector-copy)
                  (vector-copy! scheme-vector-copy!))
          (rename (only (scheme write) display) (display scheme-display))
          (only (smidge extras) stacksize heapsize)
          (smidge primitives))
  (export (rename eqv? eq?) not (rename not ¬) pair? vector? procedure? char? boolean? null?
          cons car cdr (rename %set-car! set-car!) (rename %set-cdr! set-cdr!)
          reverse append length apply (rename %arity arity) stacksize heapsize
          vector-length vector-ref vector-set! vector->list list->vector
          equal? assert error forever for $ for-both display newline %string->vector
          list? map map-2 zip fold fold-right for-each all member
          make-vector string? vector-last vector-first all-vector for-each-vector
          for-each-vector-reverse make-writer vector-concat vector-copy vector-copy! sub-vector)
  (include "control.scm" "lists.scm" "vectors.scm"))
