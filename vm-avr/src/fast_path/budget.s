; Handing out the budget, and leaving when it is spent or an instruction is declined.

; So that an SVC always finds some fuel.
KEPT_BACK = 2

; Gives COUNT another chunk of the fuel, if there is any. Reading in place costs double.
refill:
    FIND_REGISTERS
    rcall settle
    COMPARE_WORD XL, END
    brsh 9f
    movw RIGHT, LEFT
    subi RIGHT, KEPT_BACK
    sbc RIGHT_HIGH, ZERO
    breq 9f
    brlt 9f
    .if !ONLY_FLASH
        brtc 1f
        HALVE RIGHT
        adc RIGHT, ZERO
        adc RIGHT_HIGH, ZERO
    .endif
1:  cpi RIGHT, CHUNK
    cpc RIGHT_HIGH, ZERO
    brlo 2f
    ldi RIGHT, CHUNK
2:  mov COUNT, SPENT
    add COUNT, RIGHT
    .if !ONLY_FLASH
        brtc 3f
        lsl RIGHT
    .endif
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
    .if !ONLY_FLASH
        brtc 1f
        ADD_WORD LEFT, COUNT
    .endif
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
