' An orange light runs along a strip of eight blue ones.
Import smidge.drivers.ws2812

strip = MakeWs2812(6, 8)
Do
  For place = 0 To 7
    Ws2812Fill strip, 0, 0, 16
    Ws2812Set strip, place, 255, 128, 0
    Ws2812Show strip
    SleepMs 200
  Next
Loop
