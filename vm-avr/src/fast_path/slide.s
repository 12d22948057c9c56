; Making room for a tail call.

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
