; Registers and SVCs. The host is called from `run` in mod.rs, with the machine left where it is.

; Timer 0 counts once in 64 cycles wherever Arduino's clock or ours runs.
TCNT0 = 0x26

; Budget units for a quick call, and how many counts of timer 0 that may last. A longer one pays for
; its time, so that a loop around a slow SVC cannot make a step long.
CALL_COST = 10
QUICK_COUNTS = 6

; vm-core expects its reserve of free words.
.macro NEED_RESERVE
    movw RIGHT, YL
    subi RIGHT, 2 * RESERVE - 4
    sbc RIGHT_HIGH, ZERO
    COMPARE_WORD RIGHT, LOW
    brlo 9f
.endm

HANDLER GetRegister, operands=1
    ldi LEFT, ACTION_GetRegister
    NEED_RESERVE
    rjmp 2f

HANDLER SetRegister, operands=1
    ldi LEFT, ACTION_SetRegister
    rjmp 1f

.if !HAS_DIRECT_PINS
    HANDLER Service, operands=1
.endif
call_service:
    ldi LEFT, ACTION_Service
1:  NEED_RESERVE
    PUSH_WORD ACC
2:  in KIND, TCNT0
    pop ZH
    pop ZL
; Returns to `run`, with Z pointing at `Registers`. LEFT and FIRST say which call it wants, if any.
write_back:
    WRITE Z, FIELD_ACC, ACC
    SUBTRACT_WORD XL, ORIGIN
    WRITE Z, FIELD_PC, XL
    WRITE_INDEX FIELD_TOP, YL, 1
    movw ACC, LOW
    WRITE_INDEX FIELD_HEAP, ACC, 3
    mov r24, LEFT
    mov r22, FIRST
    pop YH
    pop YL
    ret
9:  rjmp decline_2

; Goes on after a call that gave acc, and whose arguments take RIGHT slots. Z points at `Registers`.
ENTRY_POINT smidge_fast_path_resume
    KEEP_FRAME
    READ_BACK
    lsl RIGHT
    ADD_BYTE YL, RIGHT
    COMPARE_WORD BASE, YL
    brlo 4f
3:  in FIRST, TCNT0
    sub FIRST, KIND
    cpi FIRST, QUICK_COUNTS
    brsh 1f
    ; Nothing may address the EEPROM while it is being written.
    sbic EECR, EEPE
    rjmp leave
    RESTORE_Z
    cost = CALL_COST
    NEXT
4:  movw YL, BASE
    rjmp 3b
1:  READ LEFT, Z, FIELD_FUEL
    .rept 2
        sub LEFT, FIRST
        sbc LEFT_HIGH, ZERO
    .endr
    WRITE Z, FIELD_FUEL, LEFT
    sbic EECR, EEPE
    rjmp leave
    rjmp refill
