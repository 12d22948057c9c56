zero = 0.0
Print "never"; 1 / zero   ' fault: division by zero
