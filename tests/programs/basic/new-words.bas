' The words that mcuBASIC lacks are keywords only where they could not be names.
Sub Len(x)
  Return x * 2
End Sub
Sub Swap(a, b)
  Print "own "; a + b
End Sub
Sub Read(x)
  Print "read "; x
End Sub
const = 1 : data = 2 : select = 3 : wend = 4 : case = 5 : try = 6 : function = 7 : using = 8
Print Len(const + data + select + wend); case; try; function; using   ' expect: 205678
Swap const, data                        ' expect: own 3
Read 4                                  ' expect: read 4
Dim shared : Dim integer = 2 : Dim input(2)
input(1) = integer
Print using; input(1)                   ' expect: 82
PinMode 7, Output
output = 5 : min = 6 : err = 7
Print output; min; err; Max(min, 9)     ' expect: 5679
GoTo catch
Print "skipped"
catch:
restore: Print$TICK >= 0                ' expect: -1
