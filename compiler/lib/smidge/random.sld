;;; Pseudo-random numbers. Each run gives the same ones until the program sets a seed.
(define-library (smidge random)
  (re-export (only (smidge internal random) random random-real random-seed!)))
