; Moving values between acc, the stack and the globals, and loading constants.

; Slots below this are used so often that their handlers end in a NEXT of their own.
HOT_SLOTS = 7

.macro FINISH_SLOT slot
    .if \slot < HOT_SLOTS
        NEXT busiest=1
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

.irp slot, 0, 1
    LOCAL \slot
.endr
.if ONLY_FLASH
9:  rjmp decline_1
.endif
.irp slot, 2, 3, 4
    LOCAL \slot
.endr
9:  rjmp decline_1
.irp slot, 5, 6
    LOCAL \slot
.endr
.if ONLY_FLASH
9:  rjmp decline_1
.endif
.irp slot, 7, 8, 9, 10, 11
    LOCAL \slot
.endr
9:  rjmp decline_1

.irp slot, 0, 1, 2, 3, 4, 5, 6, 7
    HANDLER SetLocal, \slot
    WRITE Y, 2 * \slot, ACC
    FINISH_SLOT \slot
.endr

; The first few globals need no check: past the last lie the collector's tables.
.macro GLOBAL global
    HANDLER Global, \global
    movw ZL, GLOBALS
    READ ACC, Z, 2 * \global
    RESTORE_Z
    NEXT
    HANDLER SetGlobal, \global
    movw ZL, GLOBALS
    WRITE Z, 2 * \global, ACC
    RESTORE_Z
    NEXT
.endm

.irp global, 0, 1, 2, 3
    GLOBAL \global
.endr

HANDLER Push
    PUSH_ACC
    NEXT busiest=1

ALIAS Hold, Push

HANDLER Drop, 0
    COMPARE_WORD YL, BASE
    brsh 1f
    adiw YL, 2
1:  NEXT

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

; A constant is its address doubled, between two set bits. So the second byte of the address is all
; but the high byte of the value.
HANDLER Constant, operands=1
    ldi SECOND, 0
    lsl FIRST
    brcs 2f
1:  ori FIRST, 1
    ori SECOND, 0x80
    movw ACC, FIRST
    NEXT
2:  mov KIND, FIRST
    rcall fetch
    RESTORE_Z
    mov SECOND, FIRST
    mov FIRST, KIND
    sbrs SECOND, 7
    rjmp 1b
    rjmp decline_3

.macro STEP_SLOT family, slot, step
    HANDLER \family, \slot
    READ ACC, Y, 2 * \slot
    NEED_SMALL ACC, 9f
    \step ACC, 2
    brvs 9f
    rjmp .Lsmidge_SetLocal\slot
.endm

.irp slot, 0, 1, 2
    STEP_SLOT IncrementSlot, \slot, adiw
    STEP_SLOT DecrementSlot, \slot, sbiw
.endr
9:  clr ACC                             ; it is dead, and wide.s wants a number there
    rjmp widen_1
