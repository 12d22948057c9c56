Data 1
Read a
Print a   ' expect: 1
Read b   ' fault: out of range
