DigitalWrite 13, HIGH   ' error: write `True` or 1
