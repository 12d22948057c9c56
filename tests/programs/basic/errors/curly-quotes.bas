Print “abc”   ' error: typographic double quote
