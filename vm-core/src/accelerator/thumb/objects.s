@ Pairs, closures, records and the tests of values.

@ Makes the accumulator a reference with `tag` to the heap's next word, whose address is in r2.
.macro REFER tag
    mov r3, ARENA
    subs r3, r2, r3
    lsrs ACC, r3, #1
    .if \tag != 3
        subs ACC, #3 - \tag
    .endif
.endm

.macro CONS car, cdr
    NEED_ROOM
    mov r2, LOW
    subs r2, #8
    str \car, [r2]
    str \cdr, [r2, #4]
    REFER 1
    adds r2, #16
    mov LOW, r2
.endm

HANDLER Cons
    PEEK r1
    CONS r1, ACC
    POP_SLOTS 1
    DONE 1

HANDLER ConsPlace
    READ_PLACE
    CONS ACC, r1
    NEXT 2
    END_PLACE

.macro PART part
    PAIR ACC
    ldr ACC, [r1, #4 + 4 * \part]
    DONE 1
.endm
FAMILY Part, PART

.macro ADVANCE slot
    ldr r1, [TOP, #4 * \slot]
    PAIR r1
    ldr ACC, [r1, #8]
    SET_LOCAL \slot
.endm
FAMILY AdvanceSlot, ADVANCE

.macro SET_PART part
    PEEK r1
    PAIR r1
    str ACC, [r1, #4 + 4 * \part]
    POP_SLOTS 1
    DONE 1
.endm
FAMILY SetPart, SET_PART

HANDLER Closure
    @ There must be a few fields at most, a slot for all but the last, and room for the most.
    ldrb r3, [CODE, #1]
    subs r3, #1
    cmp r3, #FEW
    bhs 9f
    lsls r3, #2
    NEED_DEPTH r3
    movs r3, #4 * (FEW + 1)
    add r3, LOW
    cmp TOP, r3
    blo 9f
    ADDRESS 2
    ldrb r3, [CODE, #1]
    movs CODE, r2
    push {{r0}}
    mov r2, LOW
    subs r2, #8
    lsls r1, #1
    ldr r0, =CONSTANT
    adds r1, r0
    str r1, [r2, #4]
    lsls r1, r3, #5
    ldr r0, =HEADER + 2 * (16 + KIND_Procedure)
    adds r1, r0
    str r1, [r2]
    @ The word after the last field is zero, in case it is the rest of a cell.
    lsls r3, #2
    adds r0, r2, r3
    movs r1, #0
    str r1, [r0, #8]
    @ The fields are filled from the last, which is the accumulator.
    pop {{r1}}
    b 2f
1:  ldm TOP!, {{r1}}
2:  str r1, [r0, #4]
    subs r0, #4
    cmp r0, r2
    bne 1b
    adds r3, #8 + 4
    lsrs r3, #3
    lsls r3, #3
    add LOW, r3
    REFER 3
    DONE 0

.macro FIELD field
    OBJECT ACC
    cmp r3, #KIND_Record
    beq 1f
    cmp r3, #KIND_Procedure
    bne 9f
    adds r1, #4
    subs r2, #1
1:  cmp r2, #\field
    ble 9f
    ldr ACC, [r1, #4 + 4 * \field]
    DONE 1
.endm
FAMILY Field, FIELD

@ Points r1 4 below the field that the instruction names, of the record in r1, and puts its type in r2.
.macro RECORD_FIELD
    OBJECT r1
    cmp r3, #KIND_Record
    bne 9f
    ldrb r3, [CODE, #1]
    cmp r3, r2
    bhs 9f
    ldr r2, [r1, #4]
    lsls r3, #2
    adds r1, r3
    cmp r1, BASE
    bhs 9f
.endm

HANDLER RecordRef
    PEEK r1
    RECORD_FIELD
    cmp r2, ACC
    bne 9f
    ldr ACC, [r1, #4]
    POP_SLOTS 1
    DONE 2

HANDLER RecordSet
    movs r1, #8
    NEED_DEPTH r1
    ldr r1, [TOP, #4]
    RECORD_FIELD
    ldr r3, [TOP]
    cmp r2, r3
    bne 9f
    str ACC, [r1, #4]
    POP_SLOTS 2
    DONE 2

HANDLER Not
    ldr r1, =FALSE
    cmp ACC, r1
    GIVE_EQUAL 0

@ Two different words are different values if one is a small integer, a character or a special.
HANDLER Eqv
    PEEK r1
    lsrs r3, ACC, #1
    bcc 2f
    lsrs r3, ACC, #29
    cmp r3, #CHARACTER >> 29
    beq 2f
    cmp r1, ACC
    bne 9f
2:  cmp r1, ACC
    GIVE_EQUAL 1

@ Puts in r2 the code of the character in the accumulator, as a small integer.
.macro CHARACTER_CODE
    ldr r2, =CHARACTER
    eors r2, ACC
    NEED_SMALL r2
    lsrs r3, r2, #28
    bne 9f
.endm

HANDLER CharToInteger
    CHARACTER_CODE
    movs ACC, r2
    DONE 1

.macro NEED_BYTE
    NEED_SMALL ACC
    cmp r3, #255
    bhi 9f
.endm

HANDLER IntegerToChar
    NEED_BYTE
    TO_CHARACTER ACC
    DONE 1
