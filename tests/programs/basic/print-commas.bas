' A comma in a Print is a tab.
Print 1, "two",
Print 3   ' expect: 1	two	3
