@ Arithmetic on small integers. Each operation takes `left` and `right`, of which one is the
@ accumulator and the other r1, and either declines or leaves its result in the accumulator.

.macro SUM operation, left, right
    \operation r2, \left, \right
    bvs 9f
    movs ACC, r2
.endm

.macro PLUS left, right
    SUM adds, \left, \right
.endm

.macro MINUS left, right
    SUM subs, \left, \right
.endm

@ Goes to 3f with the product in r2 if `narrow` is from 0 to 32767, `wide` is not negative, and the
@ product is small. The high part of `wide` shows that before the whole could wrap.
.macro TRY_PRODUCT wide, narrow
    lsrs r2, \narrow, #16
    bne 4f
    lsrs r2, \wide, #16
    muls r2, \narrow, r2
    lsrs r2, #16
    bne 4f
    asrs r2, \wide, #1
    muls r2, \narrow, r2
    bpl 3f
4:
.endm

.macro TIMES left, right
    TRY_PRODUCT ACC, r1
    TRY_PRODUCT r1, ACC
    .irp factor, ACC, r1
        sxth r2, \factor
        cmp r2, \factor
        bne 9f
    .endr
    asrs r2, #1
    muls r2, ACC, r2
3:  movs ACC, r2
.endm

@ Leaves the quotient, undoubled, in r2 and the remainder in r1, unless either number is negative.
.macro DIVIDE
    cmp ACC, #0
    ble 9f
    cmp r1, #0
    blt 9f
    movs r2, #0
    movs r3, ACC
1:  lsls r3, #1
    cmp r3, r1
    bls 1b
2:  lsrs r3, #1
    cmp r1, r3
    blo 3f
    subs r1, r3
3:  adcs r2, r2
    cmp r3, ACC
    bne 2b
.endm

.macro QUOTIENT left, right
    DIVIDE
    lsls ACC, r2, #1
.endm

.macro REMAINDER left, right
    DIVIDE
    movs ACC, r1
.endm

@ Shifts `value` by r2, which is undoubled and fits in a signed byte.
.macro SHIFT_BY value
    movs r3, \value
    cmp r2, #0
    bge 1f
    rsbs r2, r2, #0
    asrs r3, r2
    asrs r3, #1
    lsls ACC, r3, #1
    b 2f
1:  lsls r3, r2
    asrs r3, r2
    cmp r3, \value
    bne 9f
    lsls r3, r2
    movs ACC, r3
2:
.endm

.macro SHIFT left, right
    asrs r2, \right, #1
    sxtb r3, r2
    cmp r2, r3
    bne 9f
    SHIFT_BY \left
.endm

.macro BITS_AND left, right
    ands ACC, r1
.endm

.macro BITS_OR left, right
    orrs ACC, r1
.endm

.macro BITS_XOR left, right
    eors ACC, r1
.endm

.macro WITH_POP family, operation
    HANDLER \family
    PEEK r1
    NEED_SMALL r1
    NEED_SMALL ACC
    \operation r1, ACC
    POP_SLOTS 1
    DONE 1
.endm

WITH_POP Add, PLUS
WITH_POP Subtract, MINUS
WITH_POP Multiply, TIMES
WITH_POP Quotient, QUOTIENT
WITH_POP Remainder, REMAINDER
WITH_POP Modulo, REMAINDER
WITH_POP And, BITS_AND
WITH_POP Or, BITS_OR
WITH_POP Xor, BITS_XOR
WITH_POP Shift, SHIFT

.macro WITH_PLACE family, operation
    HANDLER \family
    READ_PLACE
    NEED_SMALL r1
    NEED_SMALL ACC
    \operation ACC, r1
    NEXT 2
    END_PLACE
.endm

WITH_PLACE AddPlace, PLUS
WITH_PLACE SubtractPlace, MINUS
WITH_PLACE MultiplyPlace, TIMES

.macro SIGNED_BYTE register, at=1
    movs \register, #\at
    ldrsb \register, [CODE, \register]
.endm

HANDLER AddByte
    NEED_SMALL ACC
    SIGNED_BYTE r1
    lsls r1, #1
    PLUS ACC, r1
    DONE 2

HANDLER AndByte
    NEED_SMALL ACC
    SMALL_BYTE r1
    ands ACC, r1
    DONE 2

HANDLER Low15
    NEED_SMALL ACC
    uxth ACC, ACC
    DONE 1

HANDLER ShiftByte
    NEED_SMALL ACC
    SIGNED_BYTE r2
    SHIFT_BY ACC
    DONE 2

.macro STEP operation, value
    NEED_SMALL \value
    SUM \operation, \value, #2
.endm

HANDLER Increment
    STEP adds, ACC
    DONE 1

HANDLER Decrement
    STEP subs, ACC
    DONE 1

.macro STEP_SLOT slot, operation=adds
    ldr r1, [TOP, #4 * \slot]
    STEP \operation, r1
    SET_LOCAL \slot
.endm
FAMILY IncrementSlot, STEP_SLOT

.macro STEP_SLOT_DOWN slot
    STEP_SLOT \slot, subs
.endm
FAMILY DecrementSlot, STEP_SLOT_DOWN

.macro STEP_PLACE operation
    ldrb r1, [CODE, #1]
    cmp r1, #GUARD
    bhs 2f
    lsls r1, #2
    movs r3, TOP
1:  adds r1, r3
    ldr r2, [r1]
    STEP \operation, r2
    str ACC, [r1]
    NEXT 2
2:  FIND_GLOBAL r1
    b 1b
    END
.endm

HANDLER IncrementPlace
    STEP_PLACE adds

HANDLER DecrementPlace
    STEP_PLACE subs
