; Arithmetic and comparisons where a float takes part, by way of the C library.

; Budget units for an operation, and more for a division, which is slowest on the tiniest floats.
FLOAT_COST = 10
FLOAT_DIVISION_COST = 34

; The exponent of a float whose significand is an integer, and of the first that is beyond 32 bits.
WHOLE_EXPONENT = 127 + 23
HUGE_EXPONENT = 127 + 31

; Does the action in KIND to A and B. A comparison gives its outcome in FIRST. Anything else gives
; its value in A, and leaves in KIND only whether that is a float. The carry says that it failed.
operate_on_floats:
    subi COUNT, FLOAT_COST
    sbrs KIND, IS_FLOAT
    rcall to_float
    sbrc KIND, OTHER_IS_FLOAT
    rjmp 1f
    rcall exchange
    rcall to_float
    rcall exchange
1:  mov ZL, KIND
    andi ZL, 15
    cpi ZL, ORDER
    breq order_floats
    cpi ZL, TO_FLOAT
    breq 3f
    cpi ZL, TRUNCATE
    breq truncate
    brlo 1f
    ldi ZL, ACTION_Add
1:  cpi ZL, ACTION_Divide
    brlo 2f
    brne 9f
    subi COUNT, FLOAT_DIVISION_COST
    cp B2, ZERO                         ; dividing by an exact zero is a fault
    cpc B3, ZERO
    breq 9f
2:  rcall float_operation
3:  ldi KIND, 1 << IS_FLOAT
    clc
    ret

truncate:
    mov KIND, A3
    mov ZL, A3
    lsl A2
    rol ZL
    cpi ZL, HUGE_EXPONENT
    brsh 9f
    ror A2                              ; the carry is the significand's hidden bit
    clr A3
    cpi ZL, WHOLE_EXPONENT - 32
    brsh 1f
    ldi ZL, WHOLE_EXPONENT - 32
1:  subi ZL, WHOLE_EXPONENT
    rcall shift_by_byte
    sbrc KIND, 7
    rcall negate
    clr KIND
    clc
    ret

; An integer may only look equal to a float, having been rounded.
order_floats:
    rcall rank
    brcs 1f
    rcall rank
    brcs 1f
    EACH_BYTE cp, cpc, A, B
    ldi FIRST, OUTCOME_LESS
    brlt 2f
    ldi FIRST, OUTCOME_GREATER
    brne 2f
    ldi FIRST, OUTCOME_EQUAL
    cpi A3, (127 + 23) / 2              ; but none from 0 to 2 to the 23rd was
    brlo 2f
    cpi KIND, 1 << IS_FLOAT | 1 << OTHER_IS_FLOAT
1:  ret
2:  clc
    ret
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
    rcall negate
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
    sbrc ZL, 1
    rjmp 1f
    sbrs ZL, 0
    jmp __addsf3
    jmp __subsf3
1:  sbrs ZL, 0
    jmp __mulsf3
    jmp __divsf3
