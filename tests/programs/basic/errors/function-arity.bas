Print Mid$("abc")   ' error: `Mid$` takes 2 or 3 arguments, not 1
