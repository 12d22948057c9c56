;; Nothing but calls and returns, which are the slowest instructions for their cost.
(define (tree depth)
  (unless (zero? depth)
    (tree (- depth 1))
    (tree (- depth 1))
    (tree (- depth 1)))
  depth)
(display (tree 7))
(newline)
