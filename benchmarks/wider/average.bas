' The moving average of the last sixteen of 3,000 noisy readings, and how often it is high.
Dim window(16)
place = 0
sum = 0
Sub Smooth(reading)
  sum = sum - window(place) + reading
  window(place) = reading
  place = (place + 1) Mod 16
  Smooth = sum \ 16
End Sub
Print "go"
reading = 1
high = 0
For count = 1 To 3000
  If Smooth(reading) > 520 Then high = high + 1
  reading = (reading * 13 + 7) Mod 1021
Next
Print high
