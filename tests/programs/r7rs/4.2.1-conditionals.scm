(import (scheme base) (scheme write))
(define (show object) (display object) (newline))
(define (classify n)
  (cond ((assv n '((1 . one) (2 . two))) => cdr)
        ((memv n '(3 4)))
        ((negative? n) 'negative)
        (else 'many)))
(show (map classify '(2 3 -1 9))) ; expect: (two (3 4) negative many)
(define (kind n)
  (case n
    ((0) 'none)
    ((2 3 5) => -)
    (else => list)))
(show (map kind '(0 3 4))) ; expect: (none -3 (4))
(show (list (and) (and 1 2) (and 1 #f 3) (or) (or #f 2))) ; expect: (#t 2 #f #f 2)
(when (< 1 2) (display "yes") (newline)) ; expect: yes
(unless (< 1 2) (display "no") (newline))
(show (cond-expand ((and r7rs (not no-such-feature)) 'r7rs) (else 'other))) ; expect: r7rs
(show (cond-expand ((library (scheme base)) 'has) (else 'lacks))) ; expect: has
