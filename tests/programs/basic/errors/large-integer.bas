Print 4294967296   ' error: does not fit in 32 bits
