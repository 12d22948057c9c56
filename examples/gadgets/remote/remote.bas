' Reports the keys of an infrared remote control. Key 69 switches the LED.
Import smidge.drivers.remote

receiver = MakeRemote(5)
Do
  Try
    key = RemoteWait(receiver)
    If Not RemoteRepeat(receiver) Then
      Print "key "; key
      If key = 69 Then $LED = Not $LED
    End If
  Catch
    ' Noise has spoiled a frame.
  End Try
Loop
