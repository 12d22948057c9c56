;; A stack that nearly fills the arena, with garbage made at its deepest.
(define scrap '())
(define (descend depth)
  (set! scrap (list depth depth))
  (if (zero? depth) 0 (- depth (descend (- depth 1)))))
(do ((round 0 (+ round 1))) ((= round 3))
  (display (descend 200))
  (newline))
