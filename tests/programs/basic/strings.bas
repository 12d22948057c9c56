' Variables, arrays and Subs hold strings, which compare by their text.
Dim names(2)
names(0) = "on"
names(1) = "off"
Sub Same(a, b)
  Same = a = b
End Sub
mode = "off"
Print mode; " "; names(0)                 ' expect: off on
Print mode = names(1); mode = "on"; mode <> "on"   ' expect: -10-1
Print Same("1", 1); Same(1, "1"); Same(2, 2)       ' expect: 00-1
If mode Then Print "true"                 ' expect: true
