; Computing with numbers that may be boxed: from two values, by way of their bits, to a third.

; Once the numbers are known, these bits of a row take the place of its form.
LEFT_IS_FLOAT = 7
RIGHT_IS_FLOAT = 6

; Budget units for any operation, more for one on floats, and more again for their division.
WIDE_COST = 8
FLOAT_COST = 12
FLOAT_DIVISION_COST = 20

BOX = HEADER + 2 * 2 * 16                   ; the header of two words, less its kind

; The exponent of a float whose significand is an integer, and of the first that is beyond 32 bits.
WHOLE_EXPONENT = 127 + 23
HUGE_EXPONENT = 127 + 31

.if KIND_Float - KIND_Integer - 1
    .error "the kinds are not in the order that this file needs"
.endif

; Does what the row KIND says to the values LEFT and RIGHT. A comparison gives its outcome in FIRST,
; and anything else its value in acc. The carry says that it did nothing.
compute:
    .irp register, XL, XH, KIND, ACC, ACC_HIGH
        push \register
    .endr
    in r0, SREG                             ; the library spoils T
    push r0
    rcall operate
    pop r0
    bst r0, 6
    pop ZH
    pop ZL
    pop KIND
    pop XH
    pop XL
    sbrs KIND, COMPARES
    brcc 1f
    movw ACC, ZL
1:  ret

; Gives the bits of the number LEFT in A, and sets LEFT_IS_FLOAT if it is one. Spoils B0.
unbox:
    sbrc LEFT, 0
    rjmp 1f
    HALVE LEFT, asr
    clr A2
    sbrc A1, 7
    dec A2
    mov A3, A2
    ret
1:  OBJECT LEFT, 4f
    ld FIRST, Z
    adiw ZL, 2
    subi FIRST, lo8(BOX + 2 * KIND_Integer)
    breq 2f
    cpi FIRST, 2
    brne refuse
    ori KIND, 1 << LEFT_IS_FLOAT
2:  .irp register, A0, A1, A2, A3
        ld \register, Z+
    .endr
3:  ret
4:  call open_constant
    brcs 3b
    subi FIRST, TAG_FIRST + KIND_Integer
    breq 5f
    cpi FIRST, 1
    brne refuse
    ori KIND, 1 << LEFT_IS_FLOAT
5:  brtc 2b
    rcall 6f
    movw A0, A2
6:  call next_byte
    mov A2, FIRST
    call next_byte
    mov A3, FIRST
    ret

refuse:
    sec
    ret

operate:
    subi COUNT, WIDE_COST
    andi KIND, 31
    movw XL, LEFT
    movw LEFT, RIGHT
    rcall unbox
    brcs refuse
    sbrc KIND, LEFT_IS_FLOAT
    subi KIND, (1 << LEFT_IS_FLOAT) - (1 << RIGHT_IS_FLOAT)
    movw B2, A2
    mov B1, A1
    push A0
    movw LEFT, XL
    rcall unbox
    pop B0
    brcs refuse
    cpi KIND, ACTION_Low15
    brsh 2f
    rcall operate_on_integers
    cpi B0, WRAPPED
    brlo answer_integer
    brne refuse
    sbrs GLOBAL_BYTES, WRAPPING
    rjmp refuse

; Makes acc the integer A.
answer_integer:
    movw ZL, A0
    DOUBLE ZL
    brvs 1f
    sbc r0, r0
    cp A2, r0
    cpc A3, r0
    brne 1f
    movw ACC, ZL
    ret
1:  ldi FIRST, lo8(BOX + 2 * KIND_Integer)

; Makes acc a new box for A, whose header's low byte is FIRST. It takes two cells.
give_box:
    movw ZL, LOW
    adiw ZL, 4
    COMPARE_WORD YL, ZL
    brlo 1f
    ldi SECOND, hi8(BOX)
    .irp register, ZERO, ZERO, A3, A2, A1, A0, SECOND, FIRST
        st -Z, \register
    .endr
    movw ACC, ZL
    SUBTRACT_WORD ACC, ARENA
    adiw ZL, 12
    movw LOW, ZL
1:  ret

2:  brne 3f
    andi A1, 0x7f
    clr A2
    clr A3
4:  rjmp answer_integer
3:  cpi KIND, TRUNCATE
    breq 4b
    .if SMIDGE_PART_FLOATS
        cpi KIND, TO_FLOAT
        breq floats
        cpi KIND, FLOAT_DIVIDE
        breq floats
        cpi KIND, 1 << RIGHT_IS_FLOAT
        brsh floats
    .endif
    sbrs KIND, COMPARES
    rjmp refuse

; Gives the outcome of comparing the integers A and B in FIRST. Sets the zero flag if they are equal.
order:
    EACH_BYTE cp, cpc, A, B
    ldi FIRST, OUTCOME_LESS
    brlt 1f
    ldi FIRST, OUTCOME_EQUAL
    breq 1f
    ldi FIRST, OUTCOME_GREATER
1:  clc
    ret

.if SMIDGE_PART_FLOATS

floats:
    subi COUNT, FLOAT_COST
    sbrs KIND, LEFT_IS_FLOAT
    rcall to_float
    sbrc KIND, RIGHT_IS_FLOAT
    rjmp 1f
    rcall exchange
    rcall to_float
    rcall exchange
1:  sbrc KIND, COMPARES
    rjmp order_floats
    andi KIND, 15
    cpi KIND, TO_FLOAT
    breq 3f
    cpi KIND, TRUNCATE
    breq truncate
    cpi KIND, FLOAT_DIVIDE
    breq 4f
    cpi KIND, ACTION_Divide
    brlo 2f
    brne 9f
4:  subi COUNT, FLOAT_DIVISION_COST
    movw ZL, B2                             ; dividing by an exact zero is a fault
    sbiw ZL, 0
    breq 9f
2:  rcall float_operation
3:  ldi FIRST, lo8(BOX + 2 * KIND_Float)
    rjmp give_box

truncate:
    mov KIND, A3
    mov B0, A3
    lsl A2
    rol B0
    cpi B0, HUGE_EXPONENT
    brsh 9f
    ror A2                                  ; the carry is the significand's hidden bit
    clr A3
    subi B0, WHOLE_EXPONENT
    sbc B1, B1
    mov B2, B1
    mov B3, B1
    rcall shift_integer
    sbrc KIND, 7
    call __negsi2
    rjmp answer_integer

; An integer may only look equal to a float, having been rounded.
order_floats:
    rcall rank
    brcs 1f
    rcall rank
    brcs 1f
    rcall order
    brne 1f
    cpi KIND, 1 << LEFT_IS_FLOAT | 1 << RIGHT_IS_FLOAT
1:  ret
9:  sec
    ret

; Makes the finite float A an integer that orders as it does, and exchanges that with B.
rank:
    movw ZL, A2
    DOUBLE ZL
    cpi ZH, 0xff
    breq 9b
    sbrs A3, 7
    rjmp 1f
    andi A3, 0x7f
    call __negsi2
1:  clc
    rjmp exchange

to_float:
    .irp register, B0, B1, B2, B3
        push \register
    .endr
    call __floatsisf
    .irp register, B3, B2, B1, B0
        pop \register
    .endr
    ret

; Two bits tell the four actions apart.
float_operation:
    sbrc KIND, 1
    rjmp 1f
    sbrs KIND, 0
    jmp __addsf3
    jmp __subsf3
1:  sbrs KIND, 0
    jmp __mulsf3
    jmp __divsf3

.endif
