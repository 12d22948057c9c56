' Writes a heading on an OLED display, and draws an envelope under it.
Import smidge.drivers.ssd1306

screen = MakeSsd1306()

Ssd1306Move screen, 6, 0
Ssd1306WriteLarge screen, "Post"

Ssd1306Line screen, 30, 20, 90, 20
Ssd1306Line screen, 90, 20, 90, 60
Ssd1306Line screen, 90, 60, 30, 60
Ssd1306Line screen, 30, 60, 30, 20
Ssd1306Line screen, 30, 20, 60, 42
Ssd1306Line screen, 60, 42, 90, 20
