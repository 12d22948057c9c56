' Numbers and codes as strings.
Print Str$(21.5); " "; Str$(-3); " "; Str$(4 / 2); " "; Str$(0.1); " "; Str$(1e10)   ' expect: 21.5 -3 2 0.1 1.0e10
Print Hex$(255); " "; Hex$(-1); " "; Hex$(10, 2); " "; Bin$(5); " "; Oct$(8); " "; Hex$(0)   ' expect: FF FFFFFFFF 0A 101 10 0
Print Chr$(65); Asc("a"); Asc(""); Chr$(Asc("é"))   ' expect: A970é
