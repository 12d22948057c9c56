' Draws circles into a frame of 32 by 32 bits, flipping each pixel; the sum of its bytes.
Dim frame(128)
Sub Flip(x, y)
  at = x + 16 + 32 * ((y + 16) >> 3)
  frame(at) = frame(at) Xor (1 << (y And 7))
End Sub
Sub Circle(radius)
  x = radius : y = 0 : slack = 1 - radius
  Do While x >= y
    Flip x, y : Flip -y, x : Flip -x, -y : Flip y, -x
    If slack < 0 Then
      slack = slack + y + y + 3
    Else
      slack = slack + 2 * (y - x) + 5 : x = x - 1
    End If
    y = y + 1
  Loop
End Sub
Print "go"
For n = 0 To 79
  Circle 1 + n Mod 15
Next
sum = 0
For i = 0 To 127
  sum = sum + frame(i)
Next
Print sum
