@ Shorter ways through the loop for floats, where an FPU makes the rest of it count.

@ Boxes s0, with the header in r2.
.macro BOX_SINGLE
    vmov r3, s0
    strd r2, r3, [LOW, #-8]
    sub ACC, LOW, ARENA
    subs ACC, #8
    lsrs ACC, #1
    add LOW, #8
.endm

@ Goes to the handler of the opcode in r1.
.macro NARROW_AT_ONCE
    ldrd EDGE, TABLE, [sp, #SAVED_EDGE]
    ldr pc, [TABLE, r1, lsl #2]
.endm

@ Does what `order` does, with no call unless the numbers are equal or unordered.
.macro ORDER_AT_ONCE
    movs r2, #3
    vmrs APSR_nzcv, fpscr
    bgt .Lordered\@
    mov r2, #1
    it pl
    blpl .Lfloat_order
.Lordered\@:
.endm

.macro WITH_SINGLE family, operation
    cmp r1, #OPCODE_\family
    bne .Lanother\@
    v\operation\().f32 s0, s0, s1
    adds CODE, r2, #1
    movs ORIGINAL, #NEW
    b .Lfloat_next
.Lanother\@:
.endm

@ As ADDRESS, for a constant that must have four bytes after its tag.
.macro NEED_CONSTANT_ADDRESS else
    ADDRESS 1, \else
    ldr r3, [sp, #LENGTH]
    subs r3, r1
    cmp r3, #4
    ble \else
.endm

.macro FPU_SHORTCUTS
    @ A float that replaces another keeps the loop going.
.Lfloat_Constant:
    NEED_CONSTANT_ADDRESS 1f
    ldr r3, =CONSTANT
    add ORIGINAL, r3, r1, lsl #1
    add r1, ORIGIN
    ldrb r3, [r1]
    cmp r3, #TAG_Float
    bne 1f
    BITS_AFTER r1, r3
    vmov s0, r3
    movs CODE, r2
    b .Lfloat_next
1:  movs r1, #OPCODE_Constant
    b .Lfloat_forget

.Lfloat_needs_value:
    cmp ORIGINAL, #NEW
    beq 1f
2:  movs ACC, ORIGINAL
    NARROW_AT_ONCE
1:  ldr r2, =FLOAT_BOX
    BOX_SINGLE
    NARROW_AT_ONCE

.Lfloat_Hold:
    cmp ORIGINAL, #NEW
    bne 2b
    FROM_MACHINE r3, FIELD_MAY_HOLD
    ldr r2, =FLOAT_BOX
    add r2, r2, r3, lsl #8 * HELD
    BOX_SINGLE
    NARROW_AT_ONCE

    @ These two do the instruction after them too, and push nothing.
.Lfloat_WithShort:
    SIGNED_SHORT r3, r2
    adds r2, CODE, #3
    @ Dividing by an exact zero is a fault.
1:  cmp r3, #0
    beq .Lfloat_decline
    vmov s1, r3
    vcvt.f32.s32 s1, s1
    b 2f
3:  cmp ACC, #TAG_Integer
    beq 1b
    b .Lfloat_decline
.Lfloat_WithConstant:
    NEED_CONSTANT_ADDRESS .Lfloat_decline
    add r1, ORIGIN
    ldrb ACC, [r1]
    BITS_AFTER r1, r3
    cmp ACC, #TAG_Float
    bne 3b
    vmov s1, r3
2:  ldrb r1, [r2]
    WITH_SINGLE Multiply, mul
    WITH_SINGLE Divide, div
    WITH_SINGLE Subtract, sub
    WITH_SINGLE Add, add
    b .Lfloat_decline
.endm
