@ Slots, globals, places and literals.

.macro LOCAL slot
    ldr ACC, [TOP, #4 * \slot]
    DONE 1
.endm
FAMILY Local, LOCAL

.macro PUSH_LOCAL slot
    PUSH_ACC
    LOCAL \slot
.endm
FAMILY PushLocal, PUSH_LOCAL

.macro SET_LOCAL slot
    str ACC, [TOP, #4 * \slot]
    DONE 1
.endm
FAMILY SetLocal, SET_LOCAL

.macro GLOBAL_WORD index, access=ldr
    ldr r1, [sp, #GLOBALS]
    \access ACC, [r1, #4 * \index]
    DONE 1
.endm
FAMILY Global, GLOBAL_WORD

.macro SET_GLOBAL index
    GLOBAL_WORD \index, str
.endm
FAMILY SetGlobal, SET_GLOBAL

.macro MOVE access
    PLACE \access, ACC, r1
    NEXT 2
    GLOBAL_PLACE \access, ACC, r1
    END
.endm

HANDLER Load
    MOVE ldr

HANDLER Store
    MOVE str

HANDLER PopInto
    PEEK r2
    ldrb r1, [CODE, #1]
    cmp r1, #GUARD
    bhs 1f
    POP_SLOTS 1
    lsls r1, #2
    str r2, [TOP, r1]
    NEXT 2
1:  FIND_GLOBAL r1
    POP_SLOTS 1
    str r2, [r3, r1]
    DONE 2

HANDLER Push
    PUSH_ACC
    DONE 1

.macro DROP count
    movs r1, #4 * (\count + 1)
    NEED_DEPTH r1
    movs TOP, r1
    DONE 1
.endm
FAMILY Drop, DROP

HANDLER DropMany
    SHORT_COUNT r1, 1
    adds r1, #1
    lsls r1, #2
    NEED_DEPTH r1
    movs TOP, r1
    DONE 2

.macro SMALL value
    movs ACC, #2 * \value
    DONE 1
.endm
FAMILY Small, SMALL

.macro PUSH_SMALL value
    PUSH_ACC
    SMALL \value
.endm
FAMILY PushSmall, PUSH_SMALL

.macro SMALL_BYTE register
    ldrb \register, [CODE, #1]
    lsls \register, #1
.endm

HANDLER PushByte
    PUSH_ACC
    SMALL_BYTE ACC
    DONE 2

HANDLER Byte
    SMALL_BYTE ACC
    DONE 2

HANDLER Short
    ldrb r1, [CODE, #1]
    ldrb ACC, [CODE, #2]
    lsls ACC, #8
    orrs ACC, r1
    sxth ACC, ACC
    lsls ACC, #1
    DONE 3

.macro SPECIAL number
    ldr ACC, =FIRST_SPECIAL + 2 * \number
    DONE 1
.endm
FAMILY Special, SPECIAL

@ Makes the accumulator the character whose code is the small integer in `register`.
.macro TO_CHARACTER register
    ldr r3, =CHARACTER
    adds ACC, \register, r3
.endm

HANDLER Character
    SMALL_BYTE ACC
    TO_CHARACTER ACC
    DONE 2

HANDLER Constant
    ADDRESS
    mov r3, ORIGIN
    ldrb r3, [r3, r1]
    cmp r3, #TAG_Integer
    beq 2f
    cmp r3, #TAG_Character
    beq 9f
    cmp r3, #TAG_Long
    beq 9f
    ldr ACC, =CONSTANT
    lsls r1, #1
    adds ACC, r1
1:  movs CODE, r2
    NEXT 0
    @ An integer that is too long for a reference may still be small here.
2:  add r1, ORIGIN
    ldrb r3, [r1, #4]
    sxtb r3, r3
    adds r3, #0x40
    cmp r3, #0x80
    bhs 9f
    movs ACC, #0
    .irp at, 4, 3, 2, 1
        ldrb r3, [r1, #\at]
        lsls ACC, #8
        orrs ACC, r3
    .endr
    lsls ACC, #1
    b 1b
    END
