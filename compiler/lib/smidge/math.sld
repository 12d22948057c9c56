;;; Matrices and elementary number theory, under the names of Meiji Scheme's library.
(define-library (smidge math)
  (import (scheme base) (scheme case-lambda) (only (smidge internal elementary) pi)
          (only (smidge internal binary) fold-left) (only (srfi 1) every))
  (export pi e gamma sum product vector-math-ref vector-math-set!
          make-matrix matrix-ident list->matrix matrix->list matrix-ref matrix-set!
          matrix-row matrix-col matrix? matrix-square? matrix-ident? matrix-zero?
          m= m+ m- m* m/ m-expt matrix-tr matrix-transpose
          coprime? divisible? eqmod? expt-mod divisors prime? prime-factors phi
          primitive-root? primitive-root ind)
  (begin
    (define e 2.718281828459045)
    (define gamma 0.5772156649015329)

    (define (sum numbers) (apply + numbers))
    (define (product numbers) (apply * numbers))

    (define (vector-math-ref items index) (vector-ref items (- index 1)))
    (define (vector-math-set! items index value) (vector-set! items (- index 1) value))

    ;; base combined with itself count times, by squaring.
    (define (repeat combine identity base count)
      (cond ((< count 0) (error "negative power" count))
            ((= count 0) identity)
            ((odd? count) (combine base (repeat combine identity base (- count 1))))
            (else (repeat combine identity (combine base base) (quotient count 2))))))
  (include "math-matrices.scm" "math-integers.scm"))
