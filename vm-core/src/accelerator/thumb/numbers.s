@ Arithmetic on small integers. Each operation works on the accumulator and r1, which is on the left
@ if it was popped. It leaves its result in the accumulator, or else changes nothing and goes to 8f.
@ With `later`, it has lines for after the handler.

.macro PLUS popped, later=0
    .if \later
6:      subs ACC, r1
    .else
        adds ACC, r1
        bvs 6f
    .endif
.endm

.macro MINUS popped, later=0
    .if \later && \popped
6:      subs ACC, r1, ACC
    .elseif \later
6:      adds ACC, r1
    .elseif \popped
        subs ACC, r1, ACC
        bvs 6f
    .else
        subs ACC, r1
        bvs 6f
    .endif
.endm

@ Goes to 3b with the product if `narrow` is from 0 to 32767, `wide` is not negative, and the product
@ is small. The high part of `wide` shows that before the whole could wrap.
.macro TRY_PRODUCT wide, narrow
    lsrs r2, \narrow, #16
    bne 4f
    lsrs r2, \wide, #16
    muls r2, \narrow, r2
    lsrs r2, #16
    bne 4f
    asrs r2, \wide, #1
    muls r2, \narrow, r2
    bmi 4f
    movs ACC, r2
    b 3b
4:
.endm

@ This one tests its operands itself.
.macro TIMES popped, later=0
    .if THUMB_2 && !\later
        BOTH_SMALL
        asrs r2, ACC, #1
        smull r2, r3, r2, r1
        cmp r3, r2, asr #31
        bne 8f
        movs ACC, r2
    .elseif THUMB_2
    .elseif \later
6:      TRY_PRODUCT ACC, r1
        TRY_PRODUCT r1, ACC
        .irp factor, ACC, r1
            sxth r2, \factor
            cmp r2, \factor
            bne 8f
        .endr
        b 2b
    .else
        movs r2, ACC
        orrs r2, r1
        NEED_SMALL r2, 8f
        lsrs r2, #16
        bne 6f
2:      asrs ACC, #1
        muls ACC, r1, ACC
3:
    .endif
.endm

@ Divides r1 by r3, which is above 0, and leaves the quotient in r2 and the remainder in r1. Both
@ are doubled, so the quotient is not. Only a Cortex-M0 needs the loop, which also uses ACC.
.macro DIVIDE
    .if THUMB_2
        udiv r2, r1, r3
        mls r1, r2, r3, r1
    .else
        movs ACC, r3
        lsrs r2, r1, #4
        b 2f
1:      lsls r3, #4
2:      cmp r3, r2
        bls 1b
        lsrs r2, r1, #1
        b 2f
1:      lsls r3, #1
2:      cmp r3, r2
        bls 1b
        movs r2, #0
1:      cmp r1, r3
        blo 2f
        subs r1, r3
2:      adcs r2, r2
        lsrs r3, #1
        cmp r3, ACC
        bhs 1b
    .endif
.endm

@ Puts the dividend in r1 and the divisor in r3, unless either is negative or the divisor is 0.
.macro NATURALS popped
    .if \popped
        movs r3, ACC
    .else
        movs r3, r1
        movs r1, ACC
    .endif
    cmp r3, #0
    ble 8f
    cmp r1, #0
    blt 8f
.endm

.macro QUOTIENT popped, later=0
    .if !\later
        NATURALS \popped
        DIVIDE
        lsls ACC, r2, #1
    .endif
.endm

@ It serves `Modulo` too, which is the same for such numbers.
.macro REMAINDER popped, later=0
    .if !\later
        NATURALS \popped
        .if !THUMB_2
            subs r2, r3, #1
            tst r2, r3
            bne 3f
            ands r1, r2
            b 4f
        .endif
3:      DIVIDE
4:      movs ACC, r1
    .endif
.endm

@ Shifts `value` by r2, which is undoubled and fits in a signed byte, and completes the instruction.
.macro SHIFT_BY value, length
    cmp r2, #0
    bge 1f
    rsbs r2, r2, #0
    asrs ACC, \value, #1
    asrs ACC, r2
    lsls ACC, #1
    NEXT \length
1:
    .if THUMB_2
        lsl r3, \value, r2
    .else
        movs r3, \value
        lsls r3, r2
    .endif
    asrs r3, r2
    cmp r3, \value
    bne 8f
    .ifnc \value, ACC
        movs ACC, \value
    .endif
    lsls ACC, r2
    NEXT \length
.endm

.macro BITS operation, later
    .if !\later
        \operation ACC, r1
    .endif
.endm

.macro BITS_AND popped, later=0
    BITS ands, \later
.endm

.macro BITS_OR popped, later=0
    BITS orrs, \later
.endm

.macro BITS_XOR popped, later=0
    BITS eors, \later
.endm

@ Only a division that takes a loop is long enough to pay.
.set DIVISION_PRICE, LONG_PRICE * (1 - THUMB_2)

.macro WITH_POP family, operation, price=0
    HANDLER \family
    POP_R1
    .ifnc \operation, TIMES
        BOTH_SMALL
    .endif
    \operation 1
    NEXT 1, \price
    \operation 1, 1
    WIDEN 1
    END
.endm

WITH_POP Add, PLUS
WITH_POP Subtract, MINUS
WITH_POP Multiply, TIMES
WITH_POP Quotient, QUOTIENT, DIVISION_PRICE
WITH_POP Remainder, REMAINDER, DIVISION_PRICE
WITH_POP And, BITS_AND
WITH_POP Or, BITS_OR
WITH_POP Xor, BITS_XOR

HANDLER Shift
    POP_R1
    BOTH_SMALL
    asrs r2, ACC, #1
    sxtb r3, r2
    cmp r2, r3
    bne 8f
    SHIFT_BY r1, 1
    WIDEN 1
    END

@ It serves `ToFloat` too.
HANDLER Divide
    WIDEN

HANDLER Truncate
    NEED_SMALL ACC, 8f
    NEXT 1
    WIDEN

.macro WITH_PLACE family, operation
    HANDLER \family
    PLACE
    .ifnc \operation, TIMES
        BOTH_SMALL
    .endif
    \operation 0
    NEXT 2
    OTHER_PLACE
    \operation 0, 1
    WIDEN
.endm

WITH_PLACE AddPlace, PLUS
WITH_PLACE SubtractPlace, MINUS
WITH_PLACE MultiplyPlace, TIMES
WITH_PLACE XorPlace, BITS_XOR

@ Opens the handler of an instruction whose other operand is a number in the code.
.macro WITH_NUMBER family
    HANDLER \family
    NEED_SMALL ACC, 8f
.endm

WITH_NUMBER AddByte
    SIGNED_BYTE r1
    lsls r1, #1
    PLUS 0
    NEXT 2
    PLUS 0, 1
    WIDEN

WITH_NUMBER MultiplyByte
    ldrb r1, [CODE, #1]
    lsls r2, ACC, #8
    asrs r2, #8
    cmp r2, ACC
    bne 8f
    muls ACC, r1, ACC
    NEXT 2
    WIDEN

.macro DIVIDING_BY_BYTE family, operation
    WITH_NUMBER \family
    SMALL_BYTE r1
    \operation 0
    NEXT 2, DIVISION_PRICE
    WIDEN
    END
.endm

DIVIDING_BY_BYTE QuotientByte, QUOTIENT
DIVIDING_BY_BYTE RemainderByte, REMAINDER

WITH_NUMBER AndByte
    SMALL_BYTE r1
    ands ACC, r1
    NEXT 2
    WIDEN

WITH_NUMBER AndShort
    SIGNED_SHORT r1, r2
    ands r3, r1
    lsls ACC, r3, #1
    NEXT 3
    WIDEN

WITH_NUMBER Low15
    uxth ACC, ACC
    NEXT 1
    WIDEN

WITH_NUMBER ShiftByte
    SIGNED_BYTE r2
    SHIFT_BY ACC, 2
    WIDEN

.macro STEP_ACC family, operation, opposite
    WITH_NUMBER \family
    \operation ACC, #2
    bvs 6f
    NEXT 1
6:  \opposite ACC, #2
    WIDEN
.endm

STEP_ACC Increment, adds, subs
STEP_ACC Decrement, subs, adds

@ The accumulator's old value is of no more use, even if this declines.
.macro STEP operation
    NEED_SMALL r1, 9f, r2
    \operation ACC, r1, #2
    bvs 9f
.endm

.macro STEP_SLOT slot, operation=adds
    ldr r1, [TOP, #4 * \slot]
    STEP \operation
    str ACC, [TOP, #4 * \slot]
    DONE 1
.endm
FAMILY IncrementSlot, STEP_SLOT

.macro STEP_SLOT_DOWN slot
    STEP_SLOT \slot, subs
.endm
FAMILY DecrementSlot, STEP_SLOT_DOWN

.macro STEP_PLACE family, operation
    HANDLER \family
    GLOBAL_OR_PLACE
    STEP \operation
    str ACC, [r3]
    NEXT 2, STORE_PRICE
    OTHER_GLOBAL
    END
.endm

STEP_PLACE IncrementPlace, adds
STEP_PLACE DecrementPlace, subs

HANDLER AddInto
    PLACE none
    ldr r1, [r3]
    NEED_SMALL r1, 8f, r2
    NEED_SMALL ACC, 8f, r2
    PLUS 0
    str ACC, [r3]
    NEXT 2, STORE_PRICE
    OTHER_PLACE none
    PLUS 0, 1
    WIDEN
    END

HANDLER Renew
    PLACE none
    ldr r1, [r3]
    NEED_SMALL r1, 8f, r2
    str ACC, [r3]
    NEXT 2, STORE_PRICE
    OTHER_PLACE none
    WIDEN
    END
