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
    NEXT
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

HANDLER Call, operands=1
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
    rcall place
    RESTORE_Z
    movw XL, RIGHT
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

; Points Z at the code of the procedure acc, if that takes exactly SECOND arguments.
find_code:
    movw LEFT, ACC
    sbrc ACC_HIGH, 7
    rjmp 1f
    OBJECT ACC, 9f
    ld KIND, Z
    andi KIND, 31
    cpi KIND, 2 * KIND_Procedure + 1
    brne 9f
    READ LEFT, Z, 2
1:  rcall open_constant
    brcs 9f
    cpse FIRST, SECOND
9:  sec
    ret

HANDLER Enter, operands=1
    mov SECOND, FIRST
    sbrc SECOND, 7
    rjmp decline_2
    rcall find_code
    brcc 2f
8:  rjmp decline_2

HANDLER ApplyMany, operands=1
    mov SECOND, FIRST
    sbrc SECOND, 7
    rjmp decline_2
    NEED_ROOM 8b
    rcall find_code
    brcc 1f
    rjmp decline_2

HANDLER Apply
    POSITION SECOND
    NEED_ROOM 9f
    rcall find_code
    brcs 9f
1:  PUSH_RETURN_ADDRESS
2:  movw XL, ZL
    RESTORE_Z
    NEXT
9:  rjmp decline_1

; Each count must be below 8, so that every slot is below GUARD and the loop is short.
HANDLER Slide, operands=2
    SURCHARGE
    movw RIGHT, FIRST                   ; the arguments and the temporaries
    rcall fetch                         ; the parameters
    mov KIND, FIRST
    or KIND, RIGHT
    or KIND, RIGHT_HIGH
    cpi KIND, 8
    brsh 9f
    add FIRST, RIGHT_HIGH
    inc FIRST
    lsl FIRST                           ; how far the arguments move
    mov KIND, RIGHT
    lsl KIND
    movw ZL, YL
    ADD_BYTE ZL, KIND                   ; just past the arguments
    movw LEFT, ZL
    ADD_BYTE LEFT, FIRST
    COMPARE_WORD BASE, LEFT
    brlo 9f
    movw YL, ZL
    lsl RIGHT_HIGH
    ADD_BYTE YL, RIGHT_HIGH
    READ FIRST, Y                       ; the return address
    movw YL, LEFT
    rjmp 2f
1:  ld r0, -Z
    st -Y, r0
    ld r0, -Z
    st -Y, r0
2:  dec RIGHT
    brpl 1b
    PUSH_WORD FIRST
    DONE
9:  rjmp decline_4
