@ Calls and returns.

@ The most slots that one instruction moves here; more are for the VM, which can pause.
.set FEW, 16

@ Pushes the accumulator if `words` is 2, then r2 as a return address, and goes to r1. That is an
@ address in the image, or in memory if `is_found` is 1.
.macro CALL words, is_found=0
    NEED_ROOM
    .if THUMB_2
        sub r2, ORIGIN
        lsls r2, #1
        .if \words == 2
            strd r2, ACC, [TOP, #-8]!
        .else
            str r2, [TOP, #-4]!
        .endif
    .else
        mov r3, ORIGIN
        subs r2, r3
        lsls r2, #1
        subs TOP, #4 * \words
        str r2, [TOP]
        .if \words == 2
            str ACC, [TOP, #4]
        .endif
    .endif
    .if \is_found
        adds CODE, r1, #1
    .elseif THUMB_2
        add CODE, ORIGIN, r1
    .else
        adds CODE, r3, r1
    .endif
    PAY CALL_PRICE
    LAND
    END
.endm

.macro CALL_NEAR page
    ldrb r1, [CODE, #1]
    .if \page
        ldr r2, =256 * \page
        adds r1, r2
    .endif
    adds r2, CODE, #2
    CALL 2
.endm
FAMILY Call, CALL_NEAR

HANDLER CallFar
    ADDRESS
    CALL 2

HANDLER CallBare
    ADDRESS
    CALL 1

@ Points r1 at the arity byte of the procedure in the accumulator, and puts that byte in r3.
.macro FIND_PROCEDURE
    movs r1, ACC
    bmi 1f
    OBJECT ACC
    ldm r1!, {{r2}}
    subs r2, #1 + 2 * KIND_Procedure
    lsls r2, #27
    bne 9f
    ldr r1, [r1]
1:  IN_IMAGE r1
    ldrb r3, [r1]
.endm

@ For a call with r2 arguments, under `litter` slots, of a procedure that has a rest parameter: does
@ the work of the `Gather` after its arity, and moves r1 past that. It leaves room for a return address.
.macro GATHER litter
ROUTINE gather_\litter
    cmp r2, #FEW
    bhi 9f
    subs r3, #REST
    blo 9f
    subs r2, r3
    blo 9f
    adds r3, r2, #\litter
    lsls r3, #2
    NEED_DEPTH r3
    lsls r3, r2, #3
    adds r3, #8
    add r3, LOW
    cmp TOP, r3
    blo 9f
    adds r1, #1
    push {{r0, r1, lr}}
    lsls r1, r2, #3
    subs FUEL, r1
    .if \litter
        ldm TOP!, {{r0}}
        push {{r0}}
    .endif
    ldr ACC, =NULL
    b 2f
1:  NEXT_CELL
    ldm TOP!, {{r3}}
    str r3, [r2]
    str ACC, [r2, #4]
    REFER 1
    TAKE_CELL
2:  subs r1, #8
    bhs 1b
    subs TOP, #4 + 4 * \litter
    str ACC, [TOP, #4 * \litter]
    .if \litter
        pop {{r0}}
        str ACC, [TOP]
    .endif
    RESTORE_EDGE 12
    pop {{r0, r1, pc}}
    END
.endm
GATHER 0
GATHER 1

.macro APPLY count
    FIND_PROCEDURE
    cmp r3, #\count
    bne 6f
5:  adds r2, CODE, #1
    CALL 1, 1
6:  movs r2, #\count
    bl smidge_thumb_gather_0
    b 5b
.endm
FAMILY Apply, APPLY

.macro FIND_COUNTED_PROCEDURE
    FIND_PROCEDURE
    SHORT_COUNT r2, 1
    cmp r3, r2
    bne 6f
5:
.endm

HANDLER ApplyMany
    FIND_COUNTED_PROCEDURE
    adds r2, CODE, #2
    CALL 1, 1
6:  bl smidge_thumb_gather_0
    b 5b

HANDLER Enter
    FIND_COUNTED_PROCEDURE
    adds CODE, r1, #1
    PAY CALL_PRICE
    LAND
    END
6:  bl smidge_thumb_gather_1
    b 5b

@ Returns to the address in r1. Without its top bits it cannot wrap round the end of memory.
.macro LEAVE
    .if THUMB_2
        ubfx CODE, r1, #1, #28
    .else
        lsls r1, #3
        lsrs CODE, r1, #4
    .endif
    add CODE, ORIGIN
    PAY CALL_PRICE
    LAND
    END
.endm

.macro RETURN position
    ldr r1, [TOP, #4 * (\position / 4)]
    POP_SLOTS (\position/4+1+\position%4)
    CHECK_POPPED
    LEAVE
.endm
FAMILY Return, RETURN

@ Puts in r2 the bytes of a frame with the temporaries and parameters at byte `at` and the next, and
@ in r1 those of the temporaries alone.
.macro FRAME at
    SHORT_COUNT r1, \at
    SHORT_COUNT r2, (\at+1)
    adds r2, r1
    adds r2, #1
    lsls r1, #2
    lsls r2, #2
.endm

HANDLER ReturnMany
    FRAME 1
    NEED_DEPTH r2
    ldr r1, [TOP, r1]
    movs TOP, r2
    LEAVE

HANDLER Slide
    FRAME 2
    ldrb r3, [CODE, #1]
    cmp r3, #FEW
    bhi 9f
    lsls r3, #2
    adds r2, r3
    NEED_DEPTH r2
    adds r1, r3
    ldr r1, [TOP, r1]
    push {{r1}}
    b 2f
1:  ldr r1, [TOP, r3]
    str r1, [r2]
2:  subs r2, #4
    subs r3, #4
    bhs 1b
    pop {{r1}}
    str r1, [r2]
    movs TOP, r2
    DONE 4, CALL_PRICE
