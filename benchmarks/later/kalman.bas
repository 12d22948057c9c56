' A one-dimensional Kalman filter over a ramp with noise; its last estimate.
estimate = 0.0 : doubt = 1.0
Sub Observe(reading)
  grown = doubt + 0.0625
  gain = grown / (grown + 4.0)
  estimate = estimate + gain * (reading - estimate)
  doubt = (1.0 - gain) * grown
End Sub
Print "go"
For n = 0 To 399
  Observe n + n * 7 Mod 11
Next
Print Fix(estimate)
