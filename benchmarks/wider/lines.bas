' Draws a fan of lines in a 32 by 32 frame buffer of bits, by Bresenham's method; a sum of its bytes.
Dim frame(128)
Sub Flip(x, y)
  index = x + y \ 8 * 32
  frame(index) = frame(index) Xor 1 Shl y Mod 8
End Sub
Sub Line(x, y, x1, y1)
  dx = x1 - x : stepX = 1
  If dx <= 0 Then dx = -dx : stepX = -1
  dy = y - y1 : stepY = 1
  If dy >= 0 Then dy = -dy : stepY = -1
  slip = dx + dy
  Do
    Flip x, y
    If x = x1 And y = y1 Then Exit Do
    twice = 2 * slip
    If twice >= dy Then slip = slip + dy : x = x + stepX
    If twice <= dx Then slip = slip + dx : y = y + stepY
  Loop
End Sub
Print "go"
For n = 0 To 15
  Line 3, 5, 31, n * 2
  Line 28, 30, n * 2, 0
Next
sum = 0
For i = 0 To 127
  sum = sum + frame(i)
Next
Print sum
