' A parking aid: reports the distance, and lights the LED when something is near.
Import smidge.drivers.hc-sr04

ranger = MakeHcSr04(7, 8)
Do
  distance = HcSr04Distance(ranger)
  $LED = distance > 0 And distance < 20
  If distance > 0 Then Print CInt(distance); " cm" Else Print "nothing in range"
  SleepMs 500
Loop
