; Arithmetic on 32-bit integers. vm-core uses it too, in place of its own, which is twice the size.

; What came of an operation.
EXACT = 0
WRAPPED = 1
NOT_AN_INTEGER = 2
BY_ZERO = 3

; Budget units for a shift and for a division. A multiplication takes one for each bit.
SHIFT_COST = 6
DIVISION_COST = 22

; extern "C" fn(left, right, action) -> u64, whose high half is A and whose low byte is B0.
ENTRY_POINT smidge_integer_operation
    push COUNT
    push KIND
    mov KIND, COUNT
    rcall operate_on_integers
    pop KIND
    pop COUNT
    ret

; Makes A the wrapped result of the action KIND on A and B, and says in B0 what came of it.
; Spoils X, Z and T.
operate_on_integers:
    cpi KIND, ACTION_Multiply
    brsh 3f
    cpse KIND, ZERO
    rjmp 1f
    EACH_BYTE add, adc, A, B
    rjmp 2f
1:  EACH_BYTE sub, sbc, A, B
2:  ldi B0, WRAPPED
    brvc exact
    ret
3:  breq multiply_integers
    cpi KIND, ACTION_And
    brlo 6f
    brne 4f
    EACH_BYTE and, and, A, B
    rjmp exact
4:  cpi KIND, ACTION_Xor
    brlo 5f
    brne shift_integer
    EACH_BYTE eor, eor, A, B
    rjmp exact
5:  EACH_BYTE or, or, A, B
exact:
    ldi B0, EXACT
    ret
6:  rjmp divide_integers

; More than 32 places are as good as 32.
shift_integer:
    subi COUNT, SHIFT_COST
    sbrs B3, 7
    rjmp 3f
    cpi B0, -32
    ldi ZL, 0xff
    .irp register, B1, B2, B3
        cpc \register, ZL
    .endr
    brsh 2f
    ldi B0, -32
2:  asr A3
    ror A2
    ror A1
    ror A0
    inc B0
    brne 2b
    ret
3:  cpi B0, 32
    .irp register, B1, B2, B3
        cpc \register, ZERO
    .endr
    mov B1, B0
    ldi B0, EXACT
    brlo 4f
    ldi B1, 32
4:  dec B1
    brmi 5f
    EACH_BYTE add, adc, A, A
    brvc 4b
    ldi B0, WRAPPED
    rjmp 4b
5:  ret

; Adds A to the product for each bit of a B that is not negative. All the terms have one sign, so
; nothing overflows on the way unless the product does. T notes that.
multiply_integers:
    clt
    sbrs B3, 7
    rjmp 2f
    call __negsi2
    brvc 1f
    set
1:  rcall exchange
    call __negsi2
    rcall exchange
2:  clr XL
    clr XH
    movw ZL, XL
3:  dec COUNT
    lsr B3
    ror B2
    ror B1
    ror B0
    brcc 4f
    EACH_BYTE add, adc, C, A
    brvc 4f
    set
4:  rcall test_b
    breq 5f
    EACH_BYTE add, adc, A, A
    brvc 3b
    set
    rjmp 3b
5:  movw A0, XL
    movw A2, ZL
    bld B0, 0
    ret

test_b:
    cp B0, ZERO
    .irp register, B1, B2, B3
        cpc \register, ZERO
    .endr
    ret

divide_integers:
    rcall test_b
    brne 1f
    ldi B0, BY_ZERO
    ret
1:  subi COUNT, DIVISION_COST
    .irp register, B0, B1, B2, B3, A3
        push \register
    .endr
    call __divmodsi4                        ; the quotient in B and the remainder in A
    rcall exchange
    .irp register, r0, C3, C2, C1, C0
        pop \register
    .endr
    rcall test_b
    breq 2f
    cpi KIND, ACTION_Divide
    breq 4f
    cpi KIND, ACTION_Modulo
    brne 2f
    mov r0, B3
    eor r0, C3
    brpl 2f
    EACH_BYTE add, adc, B, C
2:  cpi KIND, ACTION_Remainder
    brlo 3f
    rcall exchange
1:  rjmp exact
    ; Only the lowest integer divided by -1 makes a negative of two negatives.
3:  and r0, C3
    and r0, A3
    brpl 1b
    ldi B0, WRAPPED
    cpi KIND, ACTION_Quotient
    breq 5f
4:  ldi B0, NOT_AN_INTEGER
5:  ret

; Exchanges A and B, by way of C. It keeps the flags.
exchange:
    movw C0, A0
    movw C2, A2
    movw A0, B0
    movw A2, B2
    movw B0, C0
    movw B2, C2
    ret
