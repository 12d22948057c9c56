; Arithmetic on small integers, and characters. Being doubled, they add and compare as they stand.

.macro POP_SMALL
    POP_WORD LEFT, 9f
    NEED_BOTH_SMALL LEFT, 9f
.endm

.macro PLACE_SMALL
    PLACE
    READ RIGHT, Z
    NEED_BOTH_SMALL RIGHT, 9f
.endm

; Widens an instruction of two bytes, or the one that pops, whose opcode is `popping`.
.macro WIDEN_BY_OPCODE popping
    cpi ZL, \popping
    brne .Lsmidge_longer_\@
    rjmp widen_popped
.Lsmidge_longer_\@:
    rjmp widen_2
.endm

.macro STEP family, forward, back
    HANDLER \family
    NEED_SMALL ACC, widen_1
    \forward ACC, 2
    brvs 1f
    NEXT busiest=1
1:  \back ACC, 2
    rjmp widen_1
.endm

    STEP Increment, adiw, sbiw
    STEP Decrement, sbiw, adiw

; These two add a step to the place. acc is dead, so it can hold that.
HANDLER DecrementPlace, operands=1
    LOAD_WORD ACC, -2
    rjmp 2f
HANDLER IncrementPlace, operands=1
    LOAD_WORD ACC, 2
2:  SURCHARGE
.if SMIDGE_PART_FUSED
    rjmp 1f
    HANDLER AddInto, operands=1
.endif
1:  PLACE_SMALL
    ADD_WORD RIGHT, ACC
    brvs 9f
    WRITE Z, 0, RIGHT
    movw ACC, RIGHT
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
9:  rjmp widen_2

HANDLER AddByte, operands=1
    NEED_SMALL ACC, widen_2
    SIGNED_BYTE_TO_SMALL
    ADD_WORD FIRST, ACC
    brvs 9f
    movw ACC, FIRST
    NEXT

HANDLER AddPlace, operands=1
    PLACE_SMALL
    ADD_WORD RIGHT, ACC
    brvs 9f
    movw ACC, RIGHT
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
9:  rjmp widen_2

HANDLER SubtractPlace, operands=1
    PLACE_SMALL
    movw LEFT, ACC
    SUBTRACT_WORD LEFT, RIGHT
    brvs 9f
    movw ACC, LEFT
    DONE
    GLOBAL_PLACE
9:  rjmp widen_2

HANDLER Add
    POP_SMALL
    ADD_WORD LEFT, ACC
1:  brvs 9f
    movw ACC, LEFT
    NEXT

HANDLER Subtract
    POP_SMALL
    SUBTRACT_WORD LEFT, ACC
    rjmp 1b

.macro BITWISE family, instruction
    HANDLER \family
    POP_SMALL
    \instruction ACC, LEFT
    \instruction ACC_HIGH, LEFT_HIGH
    DONE
.endm

    BITWISE And, and
    BITWISE Or, or
    BITWISE Xor, eor
9:  rjmp widen_popped

HANDLER AndByte, operands=1
    NEED_SMALL ACC, widen_2
and_byte:
    BYTE_TO_SMALL
1:  and ACC, FIRST
    and ACC_HIGH, SECOND
    NEXT

.if SMIDGE_PART_FUSED
    HANDLER AndShort, operands=2
    NEED_SMALL ACC, widen_3
    DOUBLE FIRST
    rjmp 1b

    HANDLER XorPlace, operands=1
    PLACE_SMALL
    eor ACC, RIGHT
    eor ACC_HIGH, RIGHT_HIGH
    DONE
    GLOBAL_PLACE
9:  rjmp widen_2

    HANDLER WithShort, operands=2
    NEED_SMALL ACC, widen_3
    PUSH_ACC
    DOUBLE FIRST
    movw ACC, FIRST
    NEXT
9:  rjmp decline_3

    .if HAS_WIDE
        HANDLER WithConstant
        rjmp widen_1
    .endif
.endif

.if SMIDGE_PART_DATA
HANDLER Low15
    NEED_SMALL ACC, widen_1
    sbrc ACC_HIGH, 7
    rjmp widen_1
    DONE
.endif

HANDLER Shift
    POP_SMALL
    movw FIRST, ACC
    HALVE FIRST, asr
    sbrc FIRST, 7
    inc SECOND
    cpse SECOND, ZERO
9:  rjmp widen_popped
    rjmp 1f

HANDLER ShiftByte, operands=1, by_opcode=1
    NEED_SMALL ACC, widen_2
    movw LEFT, ACC

; Makes acc LEFT shifted by the signed byte FIRST, unless that overflows or is over 15 places.
1:  cpi FIRST, 16
    brlo 5f
    cpi FIRST, -15
    brlo 8f
    cpi FIRST, -7
    brsh 2f
    mov LEFT, LEFT_HIGH
    lsl LEFT_HIGH
    sbc LEFT_HIGH, LEFT_HIGH
    subi FIRST, -8
    breq 3f
2:  HALVE LEFT, asr
    inc FIRST
    brne 2b
3:  andi LEFT, 0xfe
    rjmp 6f
4:  DOUBLE LEFT
    brvs 8f
5:  dec FIRST
    brpl 4b
6:  movw ACC, LEFT
    NEXT
8:  WIDEN_BY_OPCODE OPCODE_Shift

.if SMIDGE_PART_DATA
HANDLER CharToInteger
    movw FIRST, ACC
    subi FIRST, lo8(CHARACTER)
    sbci SECOND, hi8(CHARACTER)
    NEED_SMALL FIRST, decline_1
    cpi SECOND, hi8(SPECIAL - CHARACTER)
    brsh 9f
    movw ACC, FIRST
    DONE

HANDLER IntegerToChar
    NEED_SMALL ACC, decline_1
    cpi ACC_HIGH, hi8(SPECIAL - CHARACTER)
    brlo to_character
9:  rjmp decline_1

HANDLER Character, operands=1
byte_to_character:
    BYTE_TO_SMALL
    movw ACC, FIRST
to_character:
    ori ACC, lo8(CHARACTER)
    ori ACC_HIGH, hi8(CHARACTER)
    DONE
.endif

HANDLER Truncate
    NEED_SMALL ACC, widen_1
    DONE

.if SMIDGE_PART_FLOATS
    HANDLER ToFloat
    rjmp widen_1
.endif
