;;; Data as a stream of bytes that does not depend on the board; docs/hardware.md has the format.
;;;
;;; Reading never makes room for items that it has not yet read, so the memory it takes is in
;;; proportion to its input, whatever the input claims.
(define-library (smidge internal packing)
  (import (smidge internal binary)
          (only (scheme base) exact-integer? string->symbol symbol->string error))
  (export %pack %read-packed %damaged)
  (cond-expand
    (full-numbers
     (import (smidge internal ratio) (smidge internal tower)
             (only (scheme complex) make-rectangular)))
    (else))
  (begin
    ;; A byte below the first tag is that integer.
    (define natural-tag 128)
    (define negative-tag 129)
    (define character-tag 130)
    (define list-tag 131)
    (define vector-tag 132)
    (define string-tag 133)
    (define bytevector-tag 134)
    (define symbol-tag 135)
    (define float-tag 136)
    (define negative-float-tag 137)
    (define ratio-tag 138)
    (define complex-tag 139)
    (define constant-tag 144)
    (define constants '#(#f #t () 0.0 -0.0 +inf.0 -inf.0 +nan.0))

    ;; Nesting is limited to what a board has room for.
    (define depth-limit (cond-expand (wide 10000) (else 16)))

    ;; Reading an integer takes time in the square of its size.
    (define bit-limit 16383))
  (include "pack-write.scm" "pack-read.scm"))
