; What wide.s does once it has both operands, in A and B.

; Budget units for going through `general`.
GENERAL_COST = 3

; The cheap operations on integers are done on the spot.
operate:
    mov ZL, KIND
    andi ZL, 1 << IS_FLOAT | 1 << OTHER_IS_FLOAT | 15
    breq 1f
    cpi ZL, ACTION_And
    breq 3f
    cpi ZL, ACTION_Xor
    breq 4f
    cpi ZL, ORDER
    breq order_integers
    cpi ZL, ACTION_Subtract
    breq 6f
    cpi ZL, ACTION_Or
    breq 5f
    andi ZL, 0xfe
    cpi ZL, ADD_INTO
    breq 1f
    rjmp general
1:  EACH_BYTE add, adc, B, A
2:  brvs 9f
8:  movw A0, B0
    movw A2, B2
    cpi ZL, ADD_INTO
    brne 7f
    rjmp store_sum
3:  EACH_BYTE and, and, A, B
7:  rjmp computed
4:  EACH_BYTE eor, eor, A, B
    rjmp computed
5:  EACH_BYTE or, or, A, B
    rjmp computed
6:  sbrs KIND, POPS
    rjmp 1f
    EACH_BYTE sub, sbc, B, A
    rjmp 2b
9:  sbrc GLOBAL_BYTES, WRAPPING
    rjmp 8b
    rjmp give_up
1:  EACH_BYTE sub, sbc, A, B
    brvc 7b
    sbrc GLOBAL_BYTES, WRAPPING
    rjmp computed
    EACH_BYTE add, adc, A, B
    rjmp give_up

order_integers:
    EACH_BYTE cp, cpc, A, B
    ldi FIRST, OUTCOME_EQUAL
    breq ordered
    ldi FIRST, OUTCOME_LESS
    brlt 1f
    ldi FIRST, OUTCOME_GREATER
1:  ldi SECOND, OUTCOME_LESS | OUTCOME_GREATER
    sbrc KIND, POPS
    eor FIRST, SECOND

; FIRST is the outcome. This is `outcome::taken_on` of bytecode-spec.
ordered:
    movw ZL, LOW
    ldd SECOND, Z + KEPT_DETAIL
    mov RIGHT, SECOND
    lsr RIGHT
    cpi RIGHT, 4
    sbci RIGHT, -2
    and RIGHT, FIRST
    cpse RIGHT, ZERO
    inc SECOND

; Jumps if SECOND is odd. An acc that is still boxed is better off in the ordinary handlers.
decided:
    sbrs KIND, IS_BOXED
    rjmp 1f
    rcall box
1:  sbrc KIND, POPS
    rcall pop_number
    sbrc SECOND, 0
    rjmp 2f
    adiw XL, 1
3:  sbrc KIND, IS_BOXED
    rjmp go_on
    andi KIND, 1 << IS_FLOAT
    rjmp next_wide
WIDE Jump
2:  FETCH FIRST
    sbrc FIRST, 7
    dec XH
    ADD_BYTE XL, FIRST
    COMPARE_WORD XL, END
    brsh 9f
    COMPARE_WORD XL, ORIGIN
    brsh 3b
9:  sbrs KIND, IS_BOXED
    rcall box
    jmp leave

WIDE JumpZero
    subi SECOND, OPCODE_JumpZero + TURN
    mov FIRST, A3
    sbrc KIND, IS_FLOAT
    lsl FIRST
    .irp register, A0, A1, A2
        or FIRST, \register
    .endr
    brne decided
    inc SECOND
    rjmp decided

WIDE ShiftByte
    FETCH FIRST
    sbrc KIND, IS_FLOAT
    rjmp give_up
    mov ZL, FIRST
    movw B0, A0
    movw B2, A2
    rcall shift_by_byte
    sbrs GLOBAL_BYTES, WRAPPING
    sbrs ZH, 0                          ; WRAPPED
    rjmp computed
    movw A0, B0
    movw A2, B2

; Leaves the instruction to vm-core. A is as it was before that.
give_up:
    rcall rewind
    rcall box
    jmp leave

rewind:
    cp XL, r0
    sbc XH, ZERO
    mov XL, r0
    ret

; Any operation, by routines that spoil most registers.
general:
    subi COUNT, GENERAL_COST
    movw ZL, LOW
    .irp register, A3, A2, A1, A0
        st -Z, \register
    .endr
    .irp register, r0, XL, XH, KIND
        push \register
    .endr
    sbrs KIND, POPS
    rjmp 1f
    rcall exchange
    mov ZL, KIND
    subi ZL, 256 - (1 << OTHER_IS_FLOAT) ; it turns negative if just one is a float
    ldi ZL, 1 << IS_FLOAT | 1 << OTHER_IS_FLOAT
    brpl 1f
    eor KIND, ZL
1:  andi KIND, 1 << IS_FLOAT | 1 << OTHER_IS_FLOAT | 15
    .if SMIDGE_PART_FLOATS
        cpi KIND, TRUNCATE
        brlo 2f
        rcall operate_on_floats
        rjmp 4f
    .else
        cpi KIND, TRUNCATE
        brsh 3f
    .endif
2:  rcall operate_on_integers
    clr KIND
    ldi ZL, EXACT
    sbrc GLOBAL_BYTES, WRAPPING
    ldi ZL, WRAPPED
    cp ZL, B0
    .if !SMIDGE_PART_FLOATS
        cpse ZERO, ZERO
3:      sec
    .endif
4:  mov ZH, KIND
    .irp register, KIND, XH, XL, r0
        pop \register
    .endr
    RESTORE_T
    brcs 6f
    mov ZL, KIND
    andi ZL, 15
    cpi ZL, ORDER
    breq 5f
    andi KIND, 255 - (1 << IS_FLOAT)
    or KIND, ZH
    andi ZL, 0xfe
    cpi ZL, ADD_INTO
    breq store_sum
    rjmp computed
5:  rcall take_copy
    rjmp ordered
6:  rcall take_copy
.if SMIDGE_PART_FLOATS
    ; Integers that do not divide evenly give a float, unless the program has a handler for that.
    ; So acc becomes one, and the instruction is run again.
    movw ZL, BASE
    READ RIGHT, Z, ARITHMETIC_HANDLER
    mov ZL, KIND
    andi ZL, 1 << IS_FLOAT | 1 << OTHER_IS_FLOAT | 15
    subi ZL, ACTION_Divide
    sbci B0, NOT_AN_INTEGER
    sbci RIGHT, lo8(FALSE)
    sbci RIGHT_HIGH, hi8(FALSE)
    brne 9f
    rcall rewind
    clr KIND
    rjmp make_float
.endif
9:  rjmp give_up

take_copy:
    movw ZL, LOW
    .irp register, A3, A2, A1, A0
        ld \register, -Z
    .endr
    ret

store_sum:
    andi KIND, 255 - (1 << IS_BOXED)
    movw ZL, LOW
    ldd FIRST, Z + KEPT_DETAIL

; Stores A in the place FIRST. That owns its box, unless the action is ADD_STEP.
store_number:
    PLACE
    push ZL
    push ZH
    .if SMIDGE_PART_FUSED
        sbrc KIND, 0
        rjmp 1f
        READ FIRST, Z
        FIND_BOX FIRST, 1f
        rcall refill_box
        brcc 2f
    .endif
1:  rcall box
2:  pop ZH
    pop ZL
    WRITE Z, 0, ACC
    rjmp go_on
    GLOBAL_PLACE
    rjmp give_up
