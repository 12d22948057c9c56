' Changing case, trimming, repeating and replacing.
Print UCase$("az{AZ@"); LCase$("az[AZ@")                    ' expect: AZ{AZ@az[az@
Print "["; Trim$("  a b "); "|"; LTrim$(" a "); "|"; RTrim$(" a "); "|"; Trim$("  "); "]"   ' expect: [a b|a | a|]
Print String$(3, "*"); String$(2, 45); Space$(1); Spc(1); "."   ' expect: ***--  .
Print Replace$("a-b-c", "-", "+-"); Replace$("d", "", "x")  ' expect: a+-b+-cd
