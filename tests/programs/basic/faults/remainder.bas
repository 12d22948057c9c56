Print "before"   ' expect: before
Print 1 Mod 0   ' fault: division by zero
