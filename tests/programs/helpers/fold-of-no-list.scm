(display (fold-left + 0 (vector 1 2 3))) ; fault: not a pair
