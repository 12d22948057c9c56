DigitalWrite 13   ' error: `DigitalWrite` takes 2 arguments, not 1
