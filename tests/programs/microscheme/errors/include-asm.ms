(include-asm "x.s")   ; error: `include-asm` cannot carry over
