@ Calls and returns.

@ The most slots that one instruction moves here; more are for the VM, which can pause.
.set FEW, 8

@ Pushes the accumulator if `words` is 2, then r2 as a return address, and goes to the address in r1.
.macro CALL words
    NEED_ROOM
    mov r3, ORIGIN
    subs r2, r3
    lsls r2, #1
    subs TOP, #4 * \words
    str r2, [TOP]
    .if \words == 2
        str ACC, [TOP, #4]
    .endif
    adds CODE, r3, r1
    DONE 0
.endm

.macro CALL_NEAR page
    ldrb r1, [CODE, #1]
    .if \page
        ldr r2, =256 * \page
        adds r1, r2
    .endif
    cmp r1, LENGTH
    bhs 9f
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

@ Puts in r1 the address of the code of the procedure in the accumulator, and in r3 its arity byte.
.macro FIND_PROCEDURE
    movs r1, ACC
    bmi 1f
    OBJECT ACC
    cmp r3, #KIND_Procedure
    bne 9f
    ldr r1, [r1, #4]
1:  IN_IMAGE 9f
    mov r3, ORIGIN
    ldrb r3, [r3, r1]
    adds r1, #1
.endm

.macro APPLY count
    FIND_PROCEDURE
    cmp r3, #\count
    bne 9f
    adds r2, CODE, #1
    CALL 1
.endm
FAMILY Apply, APPLY

.macro FIND_COUNTED_PROCEDURE
    FIND_PROCEDURE
    SHORT_COUNT r2, 1
    cmp r3, r2
    bne 9f
.endm

HANDLER ApplyMany
    FIND_COUNTED_PROCEDURE
    adds r2, CODE, #2
    CALL 1

HANDLER Enter
    FIND_COUNTED_PROCEDURE
    GO
    END

@ Returns to the address in r1, with r2 as TOP.
.macro LEAVE
    lsrs r1, #1
    cmp r1, LENGTH
    bhs 9f
    movs TOP, r2
    GO
    END
.endm

.macro RETURN position
    movs r2, #4 * (\position / 4 + 1 + \position % 4)
    NEED_DEPTH r2
    ldr r1, [TOP, #4 * (\position / 4)]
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
    DONE 4
