(display 32768)   ; error: from 0 to 32767
