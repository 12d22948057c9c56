; A second try at arithmetic and comparisons, for floats and for integers of up to 32 bits.
;
; Every declined instruction comes here, and is read again from its first byte. So the handlers for
; small integers pay nothing for this, and one routine serves every form of every operation.

; A row of the table says where the two numbers are, ...
FORM_POPPED = 0 << 5
FORM_ONE = 1 << 5
FORM_ZERO = 2 << 5
FORM_UPDATE_SLOT = 3 << 5
FORM_UPDATE_PLACE = 4 << 5
FORM_PLACE = 5 << 5
FORM_BYTE = 6 << 5
FORM_SIGNED_BYTE = 7 << 5
HAS_OPERAND = 7
; ... and has either an action, or this bit and the outcomes that take the jump.
COMPARES = 4
TO_FLOAT = ACTION_Low15 + 1
TRUNCATE = ACTION_Low15 + 2
NO_ACTION = ACTION_Low15 + 3
FLOAT_DIVIDE = ACTION_Divide + 12           ; of integers too; the low two bits are Divide's

LAST_ROW = OPCODE_Call - 1

.macro ROW family, handler, unused, variant
    .if row >= OPCODE_Add && row <= LAST_ROW
        form = FORM_ZERO
        .if INPUT_OF_\family == INPUT_Pop
            form = FORM_POPPED
        .elseif INPUT_OF_\family == INPUT_One
            form = FORM_ONE
        .elseif INPUT_OF_\family == INPUT_Place
            form = FORM_PLACE
        .elseif INPUT_OF_\family == INPUT_Number
            form = FORM_BYTE - (OPERAND_OF_\family == OPERAND_SignedByte) * (1 << 5)
        .elseif INPUT_OF_\family == INPUT_Update
            form = FORM_UPDATE_SLOT - (OPERAND_OF_\family == OPERAND_Place) * (1 << 5)
        .endif
        .if ACTION_OF_\family <= ACTION_Low15
            .byte form + ACTION_OF_\family
        .elseif ACTION_OF_\family == ACTION_JumpCompare
            .byte form + (1 << COMPARES) + \variant
        .elseif ACTION_OF_\family == ACTION_JumpZero
            .byte form + (1 << COMPARES) + 2 + 3 * \variant
        .else
            .byte FORM_ZERO + NO_ACTION
        .endif
    .endif
    row = row + 1
.endm

.if (OPCODE_DecrementSlot - OPCODE_IncrementSlot) % 4
    .error "the instruction table is not in the order that this file needs"
.endif

; X is at the instruction's first byte.
wide:
    call fetch
    movw LEFT, ACC
    LOAD_WORD RIGHT, 2
    subi FIRST, OPCODE_Add
    cpi FIRST, LAST_ROW + 1 - OPCODE_Add
    brlo 1f
    rjmp conversions
1:  LOAD_WORD ZL, rows
    ADD_BYTE ZL, FIRST
    lpm KIND, Z
    cpi KIND, FORM_ONE
    brsh 2f

popped:
    COMPARE_WORD YL, BASE
    brsh 8f
    READ LEFT, Y
    movw RIGHT, ACC
    rcall compute
    brcs uneven
    adiw YL, 2
    rjmp 6f

2:  subi FIRST, OPCODE_IncrementSlot - OPCODE_Add
    andi FIRST, 3
    sbrc KIND, HAS_OPERAND
    call fetch
    cpi KIND, FORM_BYTE
    brsh 3f
    cpi KIND, FORM_ZERO
    brlo 5f
    clr RIGHT
    cpi KIND, FORM_UPDATE_SLOT
    brlo 5f
    call place
    brcs 9f
    cpi KIND, FORM_PLACE
    brsh 5f

    movw LEFT, RIGHT
    LOAD_WORD RIGHT, 2
    push ZL
    push ZH
    rcall compute
    pop ZH
    pop ZL
    brcs 9f
    WRITE Z, 0, ACC
    rjmp 7f

; Integers that do not divide evenly give a float, unless the program has a handler for that.
uneven:
.if SMIDGE_PART_FLOATS
    movw ZL, BASE
    READ LEFT, Z, ARITHMETIC_HANDLER
    subi LEFT, lo8(FALSE)
    sbci LEFT_HIGH, hi8(FALSE)
    sbci KIND, FORM_POPPED + ACTION_Divide
    ldi KIND, FORM_POPPED + FLOAT_DIVIDE
    breq popped
.endif
9:  sbrc KIND, HAS_OPERAND
    sbiw XL, 1
8:  sbiw XL, 1
    jmp leave

3:  mov RIGHT, FIRST
    lsl RIGHT
    rol RIGHT_HIGH
    cpi KIND, FORM_SIGNED_BYTE
    brlo 5f
    neg RIGHT_HIGH
5:  rcall compute
    brcs 9b
6:  sbrs KIND, COMPARES
    rjmp 7f
    RESTORE_Z
    and FIRST, KIND
    breq 1f
    jmp take_jump
1:  adiw XL, 1
    ; So much may have been taken from COUNT that its sign no longer tells where the code is.
7:  brtc 1f
    jmp dispatch
1:  jmp done

; What lies beyond the table: the two conversions.
conversions:
    ldi KIND, FORM_ONE + TO_FLOAT
    cpi FIRST, OPCODE_ToFloat - OPCODE_Add
    breq 5b
    ldi KIND, FORM_ONE + TRUNCATE
    cpi FIRST, OPCODE_Truncate - OPCODE_Add
    breq 5b
    rjmp 8b

rows:
    row = 0
    EACH_OPCODE ROW, 0
    .fill (LAST_ROW + 1 - OPCODE_Add) & 1, 1, 0
