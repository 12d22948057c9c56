Print (1 + 2   ' error: to close this bracket
