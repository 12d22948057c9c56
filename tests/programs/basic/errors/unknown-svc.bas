DigitalWrit 13, 1   ' error: did you mean `DigitalWrite`?
