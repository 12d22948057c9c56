;;; What longs and fixed-point numbers share: each is a pair whose cdr holds four decimal digits.
;;; The arithmetic is done in the VM's 32-bit integers, which a program never sees.

(define (%decimal-pair? object)
  (and (pair? object) (number? (car object)) (number? (cdr object))))

(define (%join pair) (%add (%multiply (car pair) 10000) (cdr pair)))

;; The pair for n, whose car wraps at `limit`.
(define (%split n limit)
  (let ((wrapped (%modulo n (%multiply limit 10000))))
    (cons (div wrapped 10000) (mod wrapped 10000))))

(define (%cross-product a b)
  (%add (%multiply (car a) (cdr b)) (%multiply (cdr a) (car b))))
