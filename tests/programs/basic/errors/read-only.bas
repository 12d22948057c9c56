$TICK = 0   ' error: `$TICK` is read-only
