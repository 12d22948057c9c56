;; Fills the tank, and shows its level each time.
(do ((times 0 (+ times 1))) ((= times 3))
  (fill 40)
  (display $level)
  (newline))
