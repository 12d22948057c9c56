; Handing out the budget, and leaving when it is spent or an instruction is declined.

; Gives COUNT another chunk of the fuel, if there is any. Reading in place costs double. Two
; units are kept back, so that an SVC always finds some.
refill:
    FIND_REGISTERS
    rcall settle
    COMPARE_WORD XL, END
    brsh 9f
    movw RIGHT, LEFT
    subi RIGHT, 2
    sbc RIGHT_HIGH, ZERO
    breq 9f
    brlt 9f
    brtc 1f
    HALVE RIGHT
    adc RIGHT, ZERO
    adc RIGHT_HIGH, ZERO
1:  cpi RIGHT, CHUNK
    cpc RIGHT_HIGH, ZERO
    brlo 2f
    ldi RIGHT, CHUNK
2:  mov COUNT, SPENT
    add COUNT, RIGHT
    brtc 3f
    lsl RIGHT
3:  sub LEFT, RIGHT
    sbc LEFT_HIGH, ZERO
    WRITE Z, FIELD_FUEL, LEFT
    RESTORE_Z
    rjmp resume

; Gives in LEFT the fuel, with what COUNT has left or has overspent.
settle:
    READ LEFT, Z, FIELD_FUEL
    sub COUNT, SPENT
    mov KIND, COUNT
    lsl KIND
    sbc KIND, KIND
    brtc 1f
    ADD_WORD LEFT, COUNT
1:  ADD_WORD LEFT, COUNT
    ret

leave:
    FIND_REGISTERS
    rcall settle
9:  WRITE Z, FIELD_FUEL, LEFT
    pop r0
    pop r0
    clr LEFT
    rjmp write_back
