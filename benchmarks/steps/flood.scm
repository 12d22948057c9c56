;; Prints as fast as it can.
(do ((count 0 (+ count 1))) ((= count 12))
  (display "The quick brown fox jumps over the lazy dog, λ → ")
  (display (- count 2147483647))
  (newline))
