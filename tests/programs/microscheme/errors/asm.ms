(asm "NOP")   ; error: `asm` cannot carry over
