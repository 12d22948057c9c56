@ The wide loop for floats. Without an FPU it calls the compiler's library, as the VM does.

.set is_float, 1
.set in_fpu, FPU
.set box_header, FLOAT_BOX
.set constant_tag, TAG_Float

@ The exponent's bits in a float of 1, and in the least one that may be a rounded integer.
.set EXPONENT_OF_ONE, 127
.set EXPONENT_OF_ROUNDED, EXPONENT_OF_ONE + 24

@ A call of the library may change r0 to r3 and this register.
.macro RESTORE_SIZE pushed=0
    FROM_MACHINE r3, FIELD_SIZE, \pushed
    mov SIZE, r3
.endm

.macro FLOAT_RESULT
    movs ORIGINAL, #NEW
    .if !FPU
        RESTORE_SIZE
        SPEND LONG_PRICE
    .endif
.endm

@ Leaves the accumulator's bits in ACC.
.macro FLOAT_BITS
    .if FPU
        vmov ACC, s0
    .endif
.endm

.macro FLOAT_OPERATION operation
    @ Only the VM knows if that zero is exact, which is a fault.
    .ifc \operation, div
        FLOAT_BITS
        cmp ACC, #0
        UNLESS ne, .Lfloat_decline
    .endif
    .if FPU && popped
        v\operation\().f32 s0, s1, s0
    .elseif FPU
        v\operation\().f32 s0, s0, s1
    .else
        .if popped
            IN_ORDER
            movs ACC, r2
        .endif
        bl __aeabi_f\operation
    .endif
.endm

.macro EXPONENT_OF bits
    lsls r3, \bits, #1
    lsrs r3, #24
.endm

@ Turns a float that is finite into an integer that orders as it does.
.macro RANK bits
    EXPONENT_OF \bits
    cmp r3, #0xff
    beq 3f
    lsls r3, \bits, #1
    bcc .Lranked\@
    lsrs r3, #1
    rsbs \bits, r3, #0
.Lranked\@:
.endm

.set has_floats, 1
.ifdef SMIDGE_PART_FLOATS
    .set has_floats, SMIDGE_PART_FLOATS
.endif

.if has_floats
ROUTINE floats
    cmp TOP, LOW
    bls 9f
    movs ORIGINAL, ACC
    UNBOX ACC, ACC, s0, 1f, b .Lfloat_next
1:  bl smidge_thumb_integers
    END

    @ The accumulator is small, and there is room.
.global smidge_thumb_float_mixed
.thumb_func
smidge_thumb_float_mixed:
    asrs r1, ACC, #1
    bl .Lfloat_convert
    .if FPU
        vmov.f32 s0, s1
    .else
        movs ACC, r1
    .endif
    b .Lfloat_next

    @ The accumulator is the float that r1 points at, which the last instruction has loaded.
.global smidge_thumb_float_loaded
.thumb_func
smidge_thumb_float_loaded:
    .if FPU
        cmp TOP, LOW
        bls 9b
        movs ORIGINAL, ACC
        BITS_AFTER r1, ACC
        vmov s0, ACC
    .endif

    WIDE_LOOP float

.Lfloat_other:
    NEED_SMALL r1, 3f, r1
.Lfloat_convert:
    .if FPU
        vmov s1, r1
        vcvt.f32.s32 s1, s1
        bx lr
    .else
        push {{r0, lr}}
        movs r0, r1
        bl __aeabi_i2f
        movs r1, r0
        RESTORE_SIZE 8
        pop {{r0, pc}}
    .endif
3:  b .Lfloat_decline

    @ A NaN is for the VM. So are numbers that look equal, if one may be a rounded integer.
.Lfloat_order:
    .if FPU
        vmrs APSR_nzcv, fpscr
        bvs 3f
    .else
        RANK r1
        RANK r2
        cmp r2, r1
    .endif
    beq 4f
    OUTCOME
4:  FLOAT_BITS
    EXPONENT_OF ACC
    movs r2, #2
    cmp r3, #EXPONENT_OF_ROUNDED
    bhs 3f
    bx lr
3:  b .Lfloat_decline

.Lfloat_Truncate:
    FLOAT_BITS
    EXPONENT_OF ACC
    movs r2, #EXPONENT_OF_ONE + 31
    subs r2, r3
    cmp r2, #2
    blt 3b
    lsls r1, ACC, #8
    movs r3, #1
    lsls r3, #31
    orrs r1, r3
    lsrs r1, r2
    lsls ORIGINAL, r1, #1
    tst ACC, r3
    beq 1f
    rsbs ORIGINAL, ORIGINAL, #0
1:  adds CODE, #1
    b .Lfloat_leave

.Lfloat_ToFloat:
    adds CODE, #1
.Lfloat_result:
    FLOAT_RESULT
    b .Lfloat_next
    .ltorg
.endif
