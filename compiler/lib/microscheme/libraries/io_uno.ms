;;; The same procedures serve every board.

(include "libraries/io.ms")
