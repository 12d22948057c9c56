;;; The numeric procedures of (scheme base).
;;;
;;; The VM's instructions are generic, so most procedures are the same with and without the tower.
;;; Those that are not stand in numbers-full.scm and numbers-small.scm.
(define-library (smidge internal numbers)
  (import (except (smidge internal binary) + - * / < = <= > >=)
          (only (scheme base) values))
  (re-export (smidge internal number-printer) (only (smidge internal number-reader) string->number))
  (export + - * / < = <= > >= quotient remainder modulo (rename absolute abs)
          (rename quotient truncate-quotient) (rename remainder truncate-remainder) truncate/
          floor-quotient (rename modulo floor-remainder) floor/
          number? (rename number? complex?) real? rational? integer? exact-integer?
          exact? inexact? zero? positive? negative? odd? even? max min gcd lcm
          numerator denominator floor ceiling truncate round rationalize
          square exact-integer-sqrt integer-root expt tower-number? tower-eqv?
          exact inexact (rename exact inexact->exact) (rename inexact exact->inexact)
          apply-+ apply-* apply-max apply-min)
  (cond-expand
    (full-numbers
     (import (smidge internal bignum) (smidge internal ratio) (smidge internal tower)
             (only (smidge internal transcendental) power))
     (include "numbers-full.scm"))
    (else
     (import (only (smidge internal elementary) float-power))
     (export exact-floor exact-ceiling (rename %truncate exact-truncate) exact-round)
     (include "numbers-small.scm")))
  (include "numbers-variadic.scm" "numbers-common.scm"))
