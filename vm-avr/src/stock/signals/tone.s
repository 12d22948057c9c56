; Timer 2's interrupt, which tone.rs explains. r25 gets the timer's next top, and the carry adds to it.

.if {has}
.pushsection .lowtext.__vector_{vector}, "ax", @progbits
.global __vector_{vector}
__vector_{vector}:
    push r24
    in r24, 0x3f
    push r24
    push r25
    ldi r25, {lap_top}
    lds r24, {state} + {laps_left}
    subi r24, 1
    brcc 2f
    push r30
    push r31
    ; Writing to the input register toggles the output.
    lds r30, {state} + {input}
    lds r31, {state} + {input} + 1
    lds r24, {state} + {mask}
    st Z, r24
    ldi r30, lo8({state})
    ldi r31, hi8({state})
    ld r24, Z
    ldd r25, Z + {step}
    sub r24, r25
    st Z, r24
    ldd r24, Z + 1
    sbci r24, 0
    std Z + 1, r24
    ldd r24, Z + 2
    sbci r24, 0
    std Z + 2, r24
    brne 1f
    sts {mask_register}, r24
1:  ldd r24, Z + {owed}
    ldd r25, Z + {fraction}
    add r24, r25
    std Z + {owed}, r24
    ldd r25, Z + {last_top}
    ldd r24, Z + {laps}
    pop r31
    pop r30
2:  sts {state} + {laps_left}, r24
    ldi r24, 0
    adc r25, r24
    sts {top_register}, r25
    pop r25
    pop r24
    out 0x3f, r24
    pop r24
    reti
.popsection
.endif
