;; Computes and prints floats.
(do ((x 1.5 (* x -37.25)) (count 0 (+ count 1))) ((= count 6))
  (display (/ x 3))
  (newline))
