Option Explicit
Dim total
totl = 1   ' error: `Option Explicit` asks for a `Dim`
