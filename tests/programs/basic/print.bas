' Print adds no padding, and a string has no escapes.
Print 1;2;-3             ' expect: 12-3
Print "a\nb"             ' expect: a\nb
Print "no end";
Print " until now"       ' expect: no end until now
Print                    ' expect:
Print "say ""hi"""       ' expect: say "hi"
Print "Grüße, 20 °C"     ' expect: Grüße, 20 °C
Print "it's: Rem"        ' expect: it's: Rem
Sub Inner()
  Print "inner"
  Inner = 1
End Sub
Print "outer "; Inner()
' expect: inner
' expect: outer 1
