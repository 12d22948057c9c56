' Tab goes to a column, on the next line if it is past it.
Print -12; Tab(6); 1.5; Tab(16); "x"; Tab(2); "y"
' expect: -12  1.500000  x
' expect:  y
