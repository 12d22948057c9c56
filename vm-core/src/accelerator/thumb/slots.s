@ Slots, globals, places and literals.

.macro LOCAL slot
    ldr ACC, [TOP, #4 * \slot]
    NEXT 1
.endm
FAMILY Local, LOCAL

.macro PUSH_LOCAL slot
    PUSH_ACC
    .if \slot
        ldr ACC, [TOP, #4 * \slot]
    .endif
    DONE 1
.endm
FAMILY PushLocal, PUSH_LOCAL

.macro SET_LOCAL slot
    str ACC, [TOP, #4 * \slot]
    DONE 1, STORE_PRICE
.endm
FAMILY SetLocal, SET_LOCAL

.macro GLOBAL_WORD access, index
    .if THUMB_2
        \access ACC, [GLOBALS, #4 * \index]
    .else
        mov r1, GLOBALS
        \access ACC, [r1, #4 * \index]
    .endif
.endm

.macro GET_GLOBAL index
    GLOBAL_WORD ldr, \index
    NEXT 1
.endm
FAMILY Global, GET_GLOBAL

.macro SET_GLOBAL index
    GLOBAL_WORD str, \index
    DONE 1, STORE_PRICE
.endm
FAMILY SetGlobal, SET_GLOBAL

.macro MOVE access, price
    GLOBAL_OR_PLACE \access, ACC
    NEXT 2, \price
    OTHER_GLOBAL
    END
.endm

HANDLER Load
    MOVE ldr, 0

HANDLER Store
    MOVE str, STORE_PRICE

HANDLER PopInto
    POP_R1
    PLACE str
    NEXT 2, STORE_PRICE
    OTHER_PLACE str
    END

.macro MOVE_FAR family, access, base
    HANDLER \family
    ADDRESS
    WORD_AT r1, \base
    FROM_MACHINE r3, FIELD_ARENA_END
    cmp r1, r3
    bhs 9f
    \access ACC, [r1]
    movs CODE, r2
    DONE 0, STORE_PRICE
.endm

MOVE_FAR LocalFar, ldr, TOP
MOVE_FAR SetLocalFar, str, TOP
MOVE_FAR GlobalFar, ldr, GLOBALS
MOVE_FAR SetGlobalFar, str, GLOBALS

HANDLER Push
    PUSH_ACC
    DONE 1

.macro DROP count
    POP_SLOTS (\count+1)
    CHECK_POPPED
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
    NEXT 1
.endm
FAMILY Small, SMALL

.macro PUSH_SMALL value
    PUSH_ACC
    SMALL \value
    END
.endm
FAMILY PushSmall, PUSH_SMALL

HANDLER PushByte
    PUSH_ACC
    SMALL_BYTE ACC
    DONE 2

HANDLER Byte
    SMALL_BYTE ACC
    NEXT 2

.macro SMALL_SHORT
    SIGNED_SHORT ACC, r1
    lsls ACC, #1
    NEXT 3
.endm

HANDLER Short
    SMALL_SHORT

HANDLER WithShort
    PUSH_ACC
    SMALL_SHORT
    END

.macro SPECIAL number
    ldr ACC, =FIRST_SPECIAL + 2 * \number
    NEXT 1
    .ltorg
.endm
FAMILY Special, SPECIAL

HANDLER Character
    SMALL_BYTE ACC
    TO_CHARACTER
    NEXT 2
    .ltorg

@ Loads the constant at the instruction's address, or goes to 6f with the accumulator spoilt. Four
@ bytes can be read after any address below the edge. With an FPU a float goes straight to wide.s,
@ since arithmetic on it is likely to follow.
.macro LOAD_CONSTANT
    ADDRESS 1, 6f
    add r1, ORIGIN
    cmp r1, EDGE
    bhs 4f
1:  ldrb r3, [r1]
    cmp r3, #TAG_Integer
    bne 2f
    BITS_AFTER r1, ACC
    adds ACC, ACC
    bvs 3f
    movs CODE, r2
    NEXT 0
2:  blo 3f
    .if FPU
        cmp r3, #TAG_Float
        bne 7f
        REFER_TO_CONSTANT
        movs CODE, r2
        JUMP_THROUGH FLOAT_LOADED
    .endif
7:  DECLINE_RARE_TAGS 6f
3:  REFER_TO_CONSTANT
    movs CODE, r2
    NEXT 0
4:  ldr ACC, [sp, #LENGTH]
    add ACC, ORIGIN
    subs ACC, r1
    ble 6f
    cmp ACC, #4
    bgt 1b
    ldrb r3, [r1]
    cmp r3, #TAG_Integer
    beq 6f
    b 7b
.endm

HANDLER Constant
    LOAD_CONSTANT
6:  movs ACC, #0
    END

HANDLER WithConstant
    PUSH_ACC
    LOAD_CONSTANT
6:  ldm TOP!, {{r0}}
    END
