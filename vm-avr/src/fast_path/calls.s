; Calls and returns.

.macro PUSH_RETURN_ADDRESS
    SUBTRACT_WORD XL, ORIGIN
    DOUBLE XL
    PUSH_WORD XL
.endm

; Goes to X, which is an address in the image.
.macro GO
    ADD_WORD XL, ORIGIN
    COMPARE_WORD XL, END
    brsh outside
    NEXT busiest=1
.endm

HANDLER JumpFar
    rcall fetch_address
    brcs 9f
    rjmp 2f

HANDLER CallFar
    NEED_ROOM 8f
    rcall fetch_address
    brcs 9f
    subi COUNT, cost - COST_Call
    PUSH_WORD ACC
    rjmp 1f

HANDLER CallBare
    NEED_ROOM 8f
    rcall fetch_address
    brcs 9f
    subi COUNT, cost - COST_Call
    rjmp 1f
9:  rjmp decline_3
8:  rjmp decline_1

HANDLER Call, operands=1, by_opcode=1
    PUSH_ACC
    POSITION SECOND
1:  PUSH_RETURN_ADDRESS
2:  movw XL, FIRST
    GO
9:  rjmp decline_2
outside:
    rjmp leave

HANDLER ReturnMany, operands=2
    mov KIND, FIRST
    or KIND, SECOND
    cpi KIND, GUARD
    brsh 9f
    add SECOND, FIRST
    movw ZL, YL
    lsl FIRST
    ADD_BYTE ZL, FIRST
    READ XL, Z
    RESTORE_Z
    inc SECOND
    lsl SECOND
    ADD_BYTE YL, SECOND
    subi COUNT, cost - COST_Return
    rjmp return
9:  rjmp decline_3

.macro RETURN position
    HANDLER Return, \position
    READ XL, Y, 2 * (\position / 4)
    adiw YL, 2 * (\position / 4 + 1 + \position % 4)
.endm

; The commonest falls through.
    RETURN 1
return:
    COMPARE_WORD BASE, YL
    brlo 2f
1:  HALVE XL
    GO
2:  movw YL, BASE
    rjmp 1b

.irp position, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    RETURN \position
    rjmp return
.endr
