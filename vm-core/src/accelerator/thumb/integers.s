@ The wide loop for integers of 32 bits. Each operation takes r2 and r1, and leaves its result in r2.
@ The loop ends as soon as a result is small.

.set is_float, 0
.set in_fpu, 0
.set box_header, INTEGER_BOX
.set constant_tag, TAG_Integer

.macro INTEGER_RESULT
    movs ACC, r2
    adds ORIGINAL, r2, r2
    bvc .Lsmall\@
    movs ORIGINAL, #NEW
.Lsmall\@:
.endm

.macro INTEGER_SUM operation
    \operation r2, r1
    bvc .Lexact\@
    bl .Linteger_overflow
.Lexact\@:
.endm

.macro INTEGER_add
    INTEGER_SUM adds
.endm

.macro INTEGER_sub
    INTEGER_SUM subs
.endm

.macro INTEGER_mul
    bl .Linteger_multiply
.endm

.macro INTEGER_div
    bl .Linteger_divide
    cmp r2, #0
    UNLESS eq, .Linteger_uneven
    movs r2, r3
.endm

.macro INTEGER_quotient
    bl .Linteger_divide
    movs r2, r3
.endm

.macro INTEGER_remainder
    bl .Linteger_divide
.endm

.macro INTEGER_modulo
    bl .Linteger_divide
    movs r3, r2
    beq 1f
    eors r3, r1
    bpl 1f
    adds r2, r1
1:
.endm

.macro INTEGER_and
    ands r2, r1
.endm

.macro INTEGER_or
    orrs r2, r1
.endm

.macro INTEGER_xor
    eors r2, r1
.endm

.macro INTEGER_shift
    bl .Linteger_shift
.endm

.macro MAGNITUDE register
    cmp \register, #0
    bge .Lnatural\@
    rsbs \register, \register, #0
.Lnatural\@:
.endm

ROUTINE integers
    cmp TOP, LOW
    bls 9f
    movs ORIGINAL, ACC
    NEED_SMALL ACC, 1f
    movs ACC, r3
    b .Linteger_next
1:  UNBOX ACC, ACC, s0, 9f, b .Linteger_next
    END

    WIDE_LOOP integer

    @ The operand may be a float, to go with a small accumulator.
.Linteger_other:
.Linteger_ToFloat:
    lsrs r3, ORIGINAL, #1
    UNLESS cc, .Linteger_decline
    movs ACC, ORIGINAL
    JUMP_THROUGH FLOAT_MIXED

    @ That gives a float, unless a handler makes a ratio of it.
.Linteger_uneven:
    FROM_MACHINE r3, FIELD_MAY_HOLD
    cmp r3, #0
    bne .Linteger_other
    b .Linteger_decline

.Linteger_Truncate:
    adds CODE, #1
    b .Linteger_next

.Linteger_result:
    INTEGER_RESULT
    cmp ORIGINAL, #NEW
    UNLESS eq, .Linteger_leave
    b .Linteger_next

.Linteger_order:
    cmp r2, r1
    OUTCOME

.Linteger_multiply:
    .if THUMB_2
        smull r2, r1, r2, r1
    .else
        @ The high word, from the products of the halves.
        push {{r0, r4, r5}}
        movs r5, r2
        muls r5, r1, r5
        uxth r0, r2
        asrs r2, #16
        uxth r3, r1
        asrs r1, #16
        movs r4, r0
        muls r4, r3, r4
        lsrs r4, #16
        muls r3, r2, r3
        adds r4, r3
        muls r0, r1, r0
        uxth r3, r4
        adds r0, r3
        asrs r4, #16
        asrs r0, #16
        muls r1, r2, r1
        adds r1, r4
        adds r1, r0
        movs r2, r5
        pop {{r0, r4, r5}}
    .endif
    asrs r3, r2, #31
    cmp r3, r1
    bne .Linteger_overflow
    bx lr

.Linteger_shift:
    movs r3, r1
    MAGNITUDE r1
    cmp r1, #32
    bls 1f
    movs r1, #32
1:  cmp r3, #0
    bge 2f
    asrs r2, r1
    bx lr
2:  movs r3, r2
    lsls r3, r1
    asrs r3, r1
    subs r3, r2
    lsls r2, r1
    cmp r3, #0
    bne .Linteger_overflow
    bx lr

    @ Only BASIC's numbers wrap.
.Linteger_overflow:
    FROM_MACHINE r3, FIELD_WRAPS
    cmp r3, #0
    UNLESS ne, .Linteger_decline
    bx lr

    @ Leaves the quotient in r3 and the remainder in r2, and keeps r1. That must not be 0 or -1.
.Linteger_divide:
    adds r3, r1, #1
    cmp r3, #1
    UNLESS hi, .Linteger_decline
    .if THUMB_2
        sdiv r3, r2, r1
        mls r2, r3, r1, r2
    .else
        SPEND LONG_PRICE
        push {{r1, r2, r4}}
        MAGNITUDE r1
        MAGNITUDE r2
        movs r3, #0
        movs r4, r1
        b 2f
1:      lsls r4, #1
2:      cmp r4, r2
        blo 1b
3:      cmp r2, r4
        blo 4f
        subs r2, r4
4:      adcs r3, r3
        lsrs r4, #1
        cmp r4, r1
        bhs 3b
        pop {{r1, r4}}
        cmp r4, #0
        bge 5f
        rsbs r2, r2, #0
5:      eors r4, r1
        bpl 6f
        rsbs r3, r3, #0
6:      pop {{r4}}
    .endif
    bx lr
    .ltorg
