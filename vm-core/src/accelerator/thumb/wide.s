@ Floats, and integers that are not small. A handler that meets one comes here with nothing done.
@
@ The accumulator is unboxed, and instructions then run in a second loop, one for each kind, which
@ boxes it again only if an instruction needs the value. So a formula allocates at most one box, and
@ none if its result is compared, or goes to a place that owns its number.
@
@ While a loop runs, ACC has the bits, or s0 if they are a float's and there is an FPU. An operand's
@ go in r1 or s1. There is room for a box and a slot, and lr is free. `k` is `integer` or `float`.

ORIGINAL .req r6        @ the accumulator as a value, or NEW if it has none yet
.set NEW, 1

.set INTEGER_BOX, HEADER + 2 * (16 + KIND_Integer)
.set FLOAT_BOX, HEADER + 2 * (16 + KIND_Float)

@ A header's byte that is not 0 if only a slot refers to the box, until arithmetic pops it.
.set HELD, 2

@ Goes to `label`, which may be far away, unless the flags meet `condition`.
.macro UNLESS condition, label
    b\condition .Lmet\@
    b \label
.Lmet\@:
.endm

@ Takes fuel but leaves some, since stopping here would need a box.
.macro SPEND price
    subs FUEL, #\price
    bgt .Lspent\@
    movs FUEL, #1
.Lspent\@:
.endm

@ Puts the bits of `value`, a box or a constant of this loop's kind, in `bits` or `single`, and then
@ does `finish`. `value` is r1 or ACC, and is kept if this goes to `else`.
.macro UNBOX value, bits, single, else, finish:vararg
    cmp \value, SIZE
    bhs .Lconstant\@
    NEED_OBJECT_TAG \value, \else
    FOLLOW \value, r2
    ldrb r3, [r2]
    cmp r3, #box_header & 0xff
    bne \else
    .if in_fpu
        vldr \single, [r2, #4]
    .else
        ldr \bits, [r2, #4]
    .endif
    \finish
.Lconstant\@:
    IN_IMAGE \value, 4, \else, r2
    ldrb r3, [r2]
    cmp r3, #constant_tag
    bne \else
    BITS_AFTER r2, \bits
    .if in_fpu
        vmov \single, \bits
    .endif
    \finish
.endm

.macro STORE_BOX header
    ldr r1, =box_header
    str r1, [\header]
    .if in_fpu
        vstr s0, [\header, #4]
    .else
        str ACC, [\header, #4]
    .endif
.endm

@ Gives back the box at `header`, which it spoils, if that is the heap's last object.
.macro GIVE_BACK header, else
    adds \header, #16
    cmp \header, LOW
    bne \else
    subs \header, #8
    mov LOW, \header
.endm

.macro NARROW
    ldr TABLE, [sp, #SAVED_TABLE]
    RESTORE_EDGE
.endm

@ Puts the address of the instruction's place in r3.
.macro FIND_PLACE k
    ldrb r3, [CODE, #1]
    cmp r3, #FIRST_GLOBAL
    bhs .Lglobal\@
    movs r2, TOP
    b .Lindex\@
.Lglobal\@:
    subs r3, #FIRST_GLOBAL
    mov r2, GLOBALS
.Lindex\@:
    WORD_AT r3, r2
    FROM_MACHINE r2, FIELD_ARENA_END
    cmp r3, r2
    UNLESS lo, .L\k\()_decline
.endm

@ The table's rows for a family, after those for the opcodes before it that need the value.
.macro ROWS k, family, label
    ROWS_UP_TO \k, OPCODE_\family, needs_value
    .ifb \label
        ROWS_UP_TO \k, (OPCODE_\family+COUNT_\family), \family
    .else
        ROWS_UP_TO \k, (OPCODE_\family+COUNT_\family), \label
    .endif
.endm

.macro ROWS_UP_TO k, end, label
    .rept \end - rows
        .if THUMB_2
            .hword (.L\k\()_\label - .L\k\()_table) / 2
        .else
            .hword .L\k\()_\label - .L\k\()_jump - 4
        .endif
    .endr
    .set rows, \end
.endm

.macro EACH_ROW k, label, families:vararg
    .irp family, \families
        ROWS \k, \family, \label
    .endr
.endm

.macro WIDE_DISPATCH k
.L\k\()_next:
    ldrb r1, [CODE]
    .if THUMB_2
.L\k\()_dispatch:
        tbh [pc, r1, lsl #1]
    .else
        lsls r1, #1
        adr r2, .L\k\()_table
        ldrh r1, [r2, r1]
.L\k\()_jump:
        add pc, r1
        .balign 4
    .endif
.L\k\()_table:
    .set rows, 0
    EACH_ROW \k, forget, Local, Global, Load, LocalFar, GlobalFar
    ROWS \k, Drop
    EACH_ROW \k, forget, Small, Byte, Short, Special, Character
    .if in_fpu
        ROWS \k, Constant
    .else
        ROWS \k, Constant, forget
    .endif
    EACH_ROW \k, , Add, AddPlace, AddByte, Increment, Decrement
    EACH_ROW \k, forget, IncrementSlot, IncrementPlace, DecrementSlot, DecrementPlace
    EACH_ROW \k, , Subtract, SubtractPlace, Multiply, MultiplyPlace, Divide, Quotient, Remainder
    EACH_ROW \k, , Modulo, And, AndByte, Low15, Or, Xor, Shift, ShiftByte
    EACH_ROW \k, , Jump, JumpZero, Compare, ComparePlace, CompareByte
    ROWS \k, AdvanceSlot, forget
    EACH_ROW \k, , ToFloat, Truncate
    ROWS \k, GetRegister, forget
    EACH_ROW \k, , MultiplyByte, QuotientByte, RemainderByte, ModuloByte, AndShort, XorPlace
    EACH_ROW \k, , AddInto, Renew, Hold, WithShort, WithConstant
    ROWS \k, Next, forget
    ROWS_UP_TO \k, 256, needs_value
.endm

@ Fetches the operand of an instruction that has this sort of input.
.macro FETCH k, input
    .ifc \input, popped
        bl .L\k\()_slot
    .else
        .ifc \input, place
            bl .L\k\()_place
        .else
            .ifc \input, byte
                ldrb r1, [CODE, #1]
            .endif
            .ifc \input, signed
                SIGNED_BYTE r1
            .endif
            .ifc \input, short
                SIGNED_SHORT r1, r2
            .endif
            .ifc \input, zero
                movs r1, #0
            .endif
            .ifc \input, one
                movs r1, #1
            .endif
            .ifc \input, low
                ldr r1, =0x7fff
            .endif
            .if is_float
                bl .Lfloat_convert
            .endif
        .endif
    .endif
    .set popped, 0
    .ifc \input, popped
        .set popped, 1
    .endif
.endm

@ Puts the left operand in r2 and the right one in r1.
.macro IN_ORDER
    .if popped
        movs r2, r1
        movs r1, ACC
    .else
        movs r2, ACC
    .endif
.endm

.macro OPERATION k, family, input, operation, length
.L\k\()_\family:
    FETCH \k, \input
    .if is_float
        FLOAT_OPERATION \operation
    .else
        IN_ORDER
        INTEGER_\operation
    .endif
    .if popped
        bl .L\k\()_pop
    .endif
    .if \length && in_fpu
        movs ORIGINAL, #NEW
        ldrb r1, [CODE, #\length]!
        b .Lfloat_dispatch
    .elseif \length
        adds CODE, #\length
        b .L\k\()_result
    .endif
.endm

.macro ON_INTEGERS k, family, input, operation, length
    .if is_float
.Lfloat_\family:
        b .Lfloat_decline
    .else
        OPERATION \k, \family, \input, \operation, \length
    .endif
.endm

@ `first` is the opcode that condition 0 would have.
.macro COMPARISON k, family, input, first, length
.L\k\()_\family:
    FETCH \k, \input
    .if in_fpu && popped
        vcmp.f32 s1, s0
    .elseif in_fpu
        vcmp.f32 s0, s1
    .else
        IN_ORDER
    .endif
    .if in_fpu
        ORDER_AT_ONCE
    .else
        bl .L\k\()_order
    .endif
    .if popped
        bl .L\k\()_pop
    .endif
    ldrb r1, [CODE]
    subs r1, #\first
    adds CODE, #\length
    b .L\k\()_branch
.endm

@ All of a loop that is the same for both kinds.
.macro WIDE_LOOP k
    WIDE_DISPATCH \k

    OPERATION \k, Add, popped, add, 1
    OPERATION \k, AddPlace, place, add, 2
    OPERATION \k, AddByte, signed, add, 2
    OPERATION \k, Increment, one, add, 1
    OPERATION \k, Decrement, one, sub, 1
    OPERATION \k, Subtract, popped, sub, 1
    OPERATION \k, SubtractPlace, place, sub, 2
    OPERATION \k, Multiply, popped, mul, 1
    OPERATION \k, MultiplyPlace, place, mul, 2
    OPERATION \k, MultiplyByte, byte, mul, 2
    OPERATION \k, Divide, popped, div, 1
    ON_INTEGERS \k, Quotient, popped, quotient, 1
    ON_INTEGERS \k, QuotientByte, byte, quotient, 2
    ON_INTEGERS \k, Remainder, popped, remainder, 1
    ON_INTEGERS \k, RemainderByte, byte, remainder, 2
    ON_INTEGERS \k, Modulo, popped, modulo, 1
    ON_INTEGERS \k, ModuloByte, byte, modulo, 2
    ON_INTEGERS \k, And, popped, and, 1
    ON_INTEGERS \k, AndByte, byte, and, 2
    ON_INTEGERS \k, AndShort, short, and, 3
    ON_INTEGERS \k, Low15, low, and, 1
    ON_INTEGERS \k, Or, popped, or, 1
    ON_INTEGERS \k, Xor, popped, xor, 1
    ON_INTEGERS \k, XorPlace, place, xor, 2
    ON_INTEGERS \k, Shift, popped, shift, 1
    ON_INTEGERS \k, ShiftByte, signed, shift, 2

    OPERATION \k, AddInto, place, add, 0
    .if is_float
        FLOAT_RESULT
    .else
        INTEGER_RESULT
    .endif
.L\k\()_Renew:
    FIND_PLACE \k
    ldr r1, [r3]
    cmp r1, SIZE
    bhs 3f
    NEED_OBJECT_TAG r1, 3f, r2
    FOLLOW r1, r2
    ldrb r1, [r2]
    cmp r1, #FLOAT_BOX & 0xff
    beq 1f
    cmp r1, #INTEGER_BOX & 0xff
    bne 3f
1:  lsrs r1, ORIGINAL, #1
    bcc 2f
    STORE_BOX r2
    ldr ACC, [r3]
    b 4f
2:  GIVE_BACK r2, 3f
3:  bl .L\k\()_box
    str ACC, [r3]
4:  NARROW
    DONE 2, STORE_PRICE

    COMPARISON \k, JumpZero, zero, (OPCODE_JumpZero-IS_EQUAL), 2
    COMPARISON \k, Compare, popped, OPCODE_Compare, 2
    COMPARISON \k, ComparePlace, place, OPCODE_ComparePlace, 3
    COMPARISON \k, CompareByte, byte, OPCODE_CompareByte, 3

.L\k\()_Jump:
    adds CODE, #2
    b 1f
    @ r1 is the condition, and r2 the number of the outcome's bit, counted from 1.
.L\k\()_branch:
    adds r2, r1
    .if THUMB_2
        add r2, r2, r1, lsl #1
    .else
        adds r2, r1
        adds r2, r1
    .endif
    ldr r3, =TAKEN_ON
    lsrs r3, r2
    bcc 3f
1:
    .if THUMB_2
        ldrsb r1, [CODE, #-1]
    .else
        subs r1, CODE, #1
        ldrb r1, [r1]
        sxtb r1, r1
    .endif
    adds CODE, r1
    cmp r1, #0
    bge 2f
    adds FUEL, r1
    bls .L\k\()_decline
    cmp CODE, ORIGIN
    blo .L\k\()_decline
2:  ldr r3, [sp, #SAVED_EDGE]
    cmp CODE, r3
    bhs 4f
    @ A small accumulator was only converted to be compared.
3:  lsrs r3, ORIGINAL, #1
    bcc .L\k\()_leave
    b .L\k\()_next
4:  bl .L\k\()_box
    ldr TABLE, [sp, #SAVED_TABLE]
    bl smidge_thumb_edge

.L\k\()_Drop:
    ldrb r1, [CODE]
    subs r1, #OPCODE_Drop - 1
    WORD_AT r1, TOP
    cmp r1, GLOBALS
    bhi .L\k\()_decline
    movs TOP, r1
    adds CODE, #1
    b .L\k\()_next

.L\k\()_decline:
    bl .L\k\()_box
    bl smidge_thumb_exit

    @ The instruction loads another value.
.L\k\()_forget:
    movs ACC, #0
    .if in_fpu
        NARROW_AT_ONCE
        FPU_SHORTCUTS
    .else
        b .L\k\()_narrow
        @ The instruction pushes the value for arithmetic to pop.
.L\k\()_Hold:
.L\k\()_WithShort:
.L\k\()_WithConstant:
        cmp ORIGINAL, #NEW
        bne .L\k\()_leave
        bl .L\k\()_box
        FOLLOW ACC
        FROM_MACHINE r3, FIELD_MAY_HOLD
        strb r3, [r1, #HELD]
        b .L\k\()_narrow
.L\k\()_needs_value:
    .endif
.L\k\()_leave:
    bl .L\k\()_box
.L\k\()_narrow:
    NARROW
    NEXT 0

    @ Makes the accumulator a value again. It keeps r3.
.L\k\()_box:
    cmp ORIGINAL, #NEW
    bne 1f
    NEXT_CELL
    STORE_BOX r2
    REFER 3, r1
    TAKE_CELL
    bx lr
1:  movs ACC, ORIGINAL
    bx lr

    @ Pops a number, and gives back its box if that was held. It keeps r2.
.L\k\()_pop:
    ldm TOP!, {{r1}}
    lsls r1, #1
    bcs 1f
    add r1, ARENA
    adds r1, #16
    cmp r1, LOW
    bne 1f
    subs r1, #16
    ldrb r3, [r1, #HELD]
    cmp r3, #0
    beq 1f
    adds r1, #8
    mov LOW, r1
1:  bx lr
    .ltorg

.L\k\()_far:
    FIND_PLACE \k
    b 2f
1:  subs r3, #FIRST_GLOBAL
    cmp r3, #GUARD
    bhs .L\k\()_far
    WORD_AT r3, GLOBALS
2:  ldr r1, [r3]
    b .L\k\()_operand
.L\k\()_slot:
    cmp TOP, GLOBALS
    UNLESS lo, .L\k\()_decline
    ldr r1, [TOP]
    b .L\k\()_operand
.L\k\()_place:
    ldrb r3, [CODE, #1]
    cmp r3, #GUARD
    bhs 1b
    .if THUMB_2
        ldr r1, [TOP, r3, lsl #2]
    .else
        lsls r3, #2
        ldr r1, [TOP, r3]
    .endif
.L\k\()_operand:
    .if !is_float
        NEED_SMALL r1, 1f
        movs r1, r3
        bx lr
    .endif
1:  UNBOX r1, r1, s1, .L\k\()_other, bx lr
.endm

@ Turns the flags of a comparison into the number of its outcome's bit, and returns.
.macro OUTCOME
    blt 1f
    bgt 2f
    movs r2, #2
    bx lr
1:  movs r2, #1
    bx lr
2:  movs r2, #3
    bx lr
.endm
