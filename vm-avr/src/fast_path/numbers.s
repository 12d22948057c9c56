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

.macro STEP family, forward, back
    HANDLER \family
    NEED_SMALL ACC, decline_1
    \forward ACC, 2
    brvs 1f
    NEXT
1:  \back ACC, 2
    rjmp decline_1
.endm

    STEP Increment, adiw, sbiw
    STEP Decrement, sbiw, adiw

HANDLER DecrementPlace, operands=1
    LOAD_WORD RIGHT, -2
    rjmp 1f
HANDLER IncrementPlace, operands=1
    LOAD_WORD RIGHT, 2
1:  SURCHARGE
    PLACE
    READ LEFT, Z
    NEED_SMALL LEFT, 9f
    ADD_WORD LEFT, RIGHT
    brvs 9f
    WRITE Z, 0, LEFT
    movw ACC, LEFT
    DONE
    GLOBAL_PLACE
9:  rjmp decline_2

HANDLER AddByte, operands=1
    NEED_SMALL ACC, decline_2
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
9:  rjmp decline_2

HANDLER SubtractPlace, operands=1
    PLACE_SMALL
    movw LEFT, ACC
    SUBTRACT_WORD LEFT, RIGHT
    brvs 9f
    movw ACC, LEFT
    DONE
    GLOBAL_PLACE
9:  rjmp decline_2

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
9:  rjmp decline_popped_1

HANDLER AndByte, operands=1
    NEED_SMALL ACC, decline_2
    BYTE_TO_SMALL
    and ACC, FIRST
    and ACC_HIGH, SECOND
    DONE

.if SMIDGE_PART_DATA
HANDLER Low15
    NEED_SMALL ACC, decline_1
    sbrc ACC_HIGH, 7
    rjmp decline_1
    DONE
.endif

; acc times LEFT, in acc, unless it overflows.
multiply:
    movw RIGHT, ACC
    HALVE LEFT, asr
    clr KIND
    muls LEFT_HIGH, RIGHT_HIGH
    movw ZL, r0
    mul LEFT, RIGHT
    movw FIRST, r0
    .irp factors, "LEFT_HIGH, RIGHT", "RIGHT_HIGH, LEFT"
        mulsu \factors
        sbc ZH, KIND
        add SECOND, r0
        adc ZL, r1
        adc ZH, KIND
    .endr
    clr ZERO
    mov r0, SECOND                      ; the high word must be the low word's sign
    lsl r0
    adc ZL, ZERO
    adc ZH, ZERO
    or ZL, ZH
    neg ZL
    brcs 1f
    movw ACC, FIRST
1:  ret

HANDLER MultiplyPlace, operands=1
    PLACE_SMALL
    movw LEFT, RIGHT
    rcall multiply
    brcs 9f
    DONE
    GLOBAL_PLACE
9:  rjmp decline_2

HANDLER Multiply
    POP_SMALL
    rcall multiply
    brcs 9f
    DONE

; The four divisions, by a positive divisor. The doubling cancels in the quotient and stays in the
; remainder.
HANDLER Divide
HANDLER Quotient
HANDLER Remainder
HANDLER Modulo
    POP_SMALL
    cp ZERO, ACC
    cpc ZERO, ACC_HIGH
    brlt 1f
9:  rjmp decline_popped_1
1:  mov SECOND, LEFT_HIGH                ; the dividend's sign
    sbrs SECOND, 7
    rjmp 2f
    NEGATE LEFT
2:  clr RIGHT
    clr RIGHT_HIGH
    ldi KIND, 16
    cp LEFT_HIGH, ACC                   ; a quotient of one byte takes half the rounds
    cpc ZERO, ACC_HIGH
    brsh 3f
    mov RIGHT, LEFT_HIGH
    mov LEFT_HIGH, LEFT
    clr LEFT
    ldi KIND, 8
3:  DOUBLE LEFT
    rol RIGHT
    rol RIGHT_HIGH
    COMPARE_WORD RIGHT, ACC
    brlo 4f
    SUBTRACT_WORD RIGHT, ACC
    inc LEFT
4:  dec KIND
    brne 3b
    cpi ZL, OPCODE_Quotient
    breq 7f
    brsh 5f
    or RIGHT, RIGHT_HIGH
    brne 9b
7:  movw RIGHT, LEFT
    DOUBLE RIGHT
5:  sbrs SECOND, 7
    rjmp 6f
    NEGATE RIGHT
    cpi ZL, OPCODE_Modulo
    brne 6f
    sbrs RIGHT_HIGH, 7
    rjmp 6f
    ADD_WORD RIGHT, ACC
6:  movw ACC, RIGHT
    DONE

; Makes acc LEFT shifted by the signed byte FIRST, unless that overflows or is over 15 places.
shift:
    SURCHARGE
    cpi FIRST, 16
    brlo 2f
    cpi FIRST, -15
    brlo 4f
1:  HALVE LEFT, asr
    inc FIRST
    brne 1b
    andi LEFT, 0xfe
2:  dec FIRST
    brmi 3f
    DOUBLE LEFT
    brvc 2b
    sec
    ret
3:  movw ACC, LEFT
    clc
4:  ret

HANDLER ShiftByte, operands=1
    NEED_SMALL ACC, decline_2
    movw LEFT, ACC
    rcall shift
    brcc 1f
    rjmp decline_2

HANDLER Shift
    POP_SMALL
    movw FIRST, ACC
    HALVE FIRST, asr
    sbrc FIRST, 7
    inc SECOND
    cpse SECOND, ZERO
9:  rjmp decline_popped_1
    rcall shift
    brcs 9b
1:  DONE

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
    BYTE_TO_SMALL
    movw ACC, FIRST
to_character:
    ori ACC, lo8(CHARACTER)
    ori ACC_HIGH, hi8(CHARACTER)
    DONE
.endif

HANDLER Truncate
    NEED_SMALL ACC, decline_1
    DONE
