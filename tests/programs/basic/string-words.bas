' Words, fields and classes of characters.
Print Word$("  set  pin 13", 2); Word$("a b", 3); Word$("a b", 2)   ' expect: pinb
Print Field$("a, b ,,d", 2); Field$("a,b", 3); Field$("x--y", 2, "--")   ' expect: by
Print IsDigit("7"); IsDigit(""); IsHexDigit("f"); IsHexDigit("g"); IsAlpha(65); IsAlpha("[")   ' expect: -10-10-10
Print IsUpper("a"); IsLower("a"); IsSpace(9); IsPunct("!"); IsAlphaNumeric("_"); IsPrintable(127)   ' expect: 0-1-1-100
