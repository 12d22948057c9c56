(match (list 1 2) ((a) a)) ; fault: no pattern matches (1 2)
