Dim step   ' error: `step` is a keyword
