;;; Sorting, by both of its usual sets of names.
(define-library (smidge sort)
  (re-export (srfi 95) (srfi 132)))
