' Turns hues into red, green and blue, dimmed, for a strip of pixels; a sum of the levels.
Dim pixels(90)
Sub Paint(pixel, red, green, blue, level)
  pixels(3 * pixel) = red * level \ 256
  pixels(3 * pixel + 1) = green * level \ 256
  pixels(3 * pixel + 2) = blue * level \ 256
End Sub
Sub SetHue(pixel, hue, level)
  rising = 3 * (hue Mod 85)
  Select Case hue \ 85
    Case 0 : Paint pixel, 255 - rising, rising, 0, level
    Case 1 : Paint pixel, 0, 255 - rising, rising, level
    Case Else : Paint pixel, rising, 0, 255 - rising, level
  End Select
End Sub
Print "go"
sum = 0
For n = 0 To 19
  For p = 0 To 29
    SetHue p, (8 * p + 5 * n) Mod 255, 100 + 7 * n
  Next
  sum = sum + pixels(n)
Next
Print sum
