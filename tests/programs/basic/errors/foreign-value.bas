Print Millis()   ' error: write `$TICK`
