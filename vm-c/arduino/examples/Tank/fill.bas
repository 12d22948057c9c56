Pump 100 - $level
Print "filled to "; $level
