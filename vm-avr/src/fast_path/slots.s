; Moving values between acc, the stack and the globals, and loading constants.

; Slots below this are used so often that their handlers end in a NEXT of their own.
HOT_SLOTS = 7

.macro FINISH_SLOT slot
    .if \slot < HOT_SLOTS
        NEXT
    .else
        DONE
    .endif
.endm

.macro LOCAL slot
    HANDLER PushLocal, \slot
    PUSH_ACC
    HANDLER Local, \slot
    READ ACC, Y, 2 * \slot
    FINISH_SLOT \slot
.endm

.irp slot, 0, 1, 2, 3, 4
    LOCAL \slot
.endr
9:  rjmp decline_1
.irp slot, 5, 6, 7, 8, 9, 10, 11
    LOCAL \slot
.endr
9:  rjmp decline_1

.irp slot, 0, 1, 2, 3, 4, 5, 6, 7
    HANDLER SetLocal, \slot
    WRITE Y, 2 * \slot, ACC
    FINISH_SLOT \slot
.endr

; The first few globals need no check: past the last lie the collector's tables.
.macro INLINE_GLOBAL
    subi ZL, opcode
    lsl ZL
    clr ZH
    ADD_WORD ZL, GLOBALS
.endm

HANDLER Global
    INLINE_GLOBAL
    READ ACC, Z
    RESTORE_Z
    NEXT

HANDLER SetGlobal
    INLINE_GLOBAL
    WRITE Z, 0, ACC
    RESTORE_Z
    NEXT

HANDLER Load, operands=1
    rcall place
    brcs 8f
    movw ACC, RIGHT
    DONE

HANDLER Store, operands=1
    rcall place
    brcs 8f
    WRITE Z, 0, ACC
    DONE

HANDLER PopInto, operands=1
    POP_WORD LEFT, 9f
    PLACE
    WRITE Z, 0, LEFT
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
9:  rjmp decline_popped_2
8:  rjmp decline_2

HANDLER Push
    PUSH_ACC
    NEXT

HANDLER DropMany, operands=1
    cpi FIRST, 127
    brsh 8b
    rjmp 1f
HANDLER Drop
    POSITION FIRST
1:  inc FIRST
    lsl FIRST
    ADD_BYTE YL, FIRST
    COMPARE_WORD BASE, YL
    brsh 2f
    movw YL, BASE
2:  DONE

HANDLER PushSmall
    PUSH_ACC
    subi ZL, opcode - OPCODE_Small
HANDLER Small
    POSITION ACC
    lsl ACC
    clr ACC_HIGH
    NEXT
9:  rjmp decline_1

HANDLER PushByte, operands=1
    PUSH_ACC
    rjmp 1f
9:  rjmp decline_2
HANDLER Byte, operands=1
1:  BYTE_TO_SMALL
    movw ACC, FIRST
    NEXT

HANDLER Short, operands=2
    DOUBLE FIRST
    movw ACC, FIRST
    DONE

HANDLER Special
    POSITION ACC
    sec
    rol ACC
    ldi ACC_HIGH, hi8(SPECIAL)
    NEXT

HANDLER Constant
    rcall fetch_address
    brcs 9f
    rcall constant_at
    movw ACC, FIRST
    DONE
9:  rjmp decline_3

.macro STEP_SLOT family, slot, step
    HANDLER \family, \slot
    READ LEFT, Y, 2 * \slot
    NEED_SMALL LEFT, 9f
    subi LEFT, lo8(0 - 2 * \step)
    sbci LEFT_HIGH, hi8(0 - 2 * \step)
    brvs 9f
    movw ACC, LEFT
    rjmp .Lsmidge_SetLocal\slot
.endm

.irp slot, 0, 1, 2
    STEP_SLOT IncrementSlot, \slot, 1
    STEP_SLOT DecrementSlot, \slot, -1
.endr
9:  rjmp decline_1
