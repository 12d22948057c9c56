;; Button A shows a heart, and button B a greeting.
(import (smidge drivers microbit))

(do () (#f)
  (cond ((microbit-button-a?) (microbit-show! ".#.#. ##### ##### .###. ..#.."))
        ((microbit-button-b?) (microbit-scroll! "Hi!")))
  (sleep-ms 10))
