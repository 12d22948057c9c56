Dim a(2) = (1, 2, 3)   ' error: room for 2 items, but lists 3
