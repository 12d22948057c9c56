;;; Longs and fixed-point numbers together.

(include "libraries/long.ms")
(include "libraries/fixedpoint.ms")
