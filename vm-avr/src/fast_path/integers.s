; Arithmetic on 32-bit integers. vm-core uses it too, in place of its own, which is twice the size.

; What came of an operation.
EXACT = 0
WRAPPED = 1
NOT_AN_INTEGER = 2
BY_ZERO = 3
TOO_LARGE = 4

; Budget units for a division, beside one for every two bits of its quotient.
DIVISION_COST = 8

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
; Spoils KIND, X, Z and T.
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
3:  brne 7f
    rjmp multiply_integers
7:  cpi KIND, ACTION_And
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
    mov ZL, B0
    lsl B0
    sbc ZH, ZH
    cp B1, ZH
    cpc B2, ZH
    cpc B3, ZH
    breq 1f
    ldi ZL, 32
    sbrc B3, 7
    neg ZL
1:  rcall shift_by_byte
    mov B0, ZH
    ret

; Shifts A by the signed byte ZL, and says in ZH what came of it.
shift_by_byte:
    ldi ZH, EXACT
    sbrs ZL, 7
    rjmp 5f
    neg ZL
    rjmp 2f
1:  mov A0, A1
    mov A1, A2
    mov A2, A3
    lsl A3
    sbc A3, A3
    dec COUNT
2:  subi ZL, 8
    brcc 1b
    andi ZL, 7
    breq 8f
3:  asr A3
    ror A2
    ror A1
    ror A0
    dec ZL
    brne 3b
    ret
4:  cpi A2, 0x80                        ; the byte that goes must be the sign of the next
    sbci A3, 0xff
    cpse A3, ZERO
    ldi ZH, WRAPPED
    mov A3, A2
    mov A2, A1
    mov A1, A0
    clr A0
    dec COUNT
5:  subi ZL, 8
    brcc 4b
    andi ZL, 7
    breq 8f
6:  EACH_BYTE add, adc, A, A
    brvc 7f
    ldi ZH, WRAPPED
7:  dec ZL
    brne 6b
8:  ret

; Adds A times each byte of B to C. T notes a carry out of that.
multiply_integers:
    mov r0, A3
    eor r0, B3
    push r0
    rcall take_magnitudes
    clr KIND
1:  mul A0, B0
    add C0, r0
    adc C1, r1
    adc C2, KIND
    adc C3, KIND
    brcc 2f
    set
2:  mul A1, B0
    add C1, r0
    adc C2, r1
    adc C3, KIND
    brcc 2f
    set
2:  mul A2, B0
    add C2, r0
    adc C3, r1
    brcc 2f
    set
2:  mul A3, B0
    add C3, r0
    adc r1, KIND
    breq 2f
    set
2:  subi COUNT, 2
    mov B0, B1
    mov B1, B2
    mov B2, B3
    clr B3
    cp B0, KIND
    cpc B1, KIND
    cpc B2, KIND
    breq 3f
    cpse A3, KIND
    set
    mov A3, A2
    mov A2, A1
    mov A1, A0
    clr A0
    rjmp 1b
3:  clr ZERO
    pop r0

; Makes A the magnitude C with the sign of r0.
sign_result:
    movw A0, C0
    movw A2, C2
sign_magnitude:
    sbrs r0, 7
    rjmp 1f
    rcall negate
    brcc 2f                             ; it is zero
    sbrs A3, 7
    set
    rjmp 2f
1:  sbrc A3, 7
    set
2:  ldi B0, EXACT
    bld B0, 0
    ret

; Drops the signs of A and B, and clears C and T.
take_magnitudes:
    sbrc A3, 7
    rcall negate
    sbrs B3, 7
    rjmp 1f
    rcall exchange
    rcall negate
    rcall exchange
1:  clr C0
    clr C1
    movw C2, C0
    clt
    ret

; Negates A, and sets the carry unless it is zero.
negate:
    com A3
    com A2
    com A1
    neg A0
    sbci A1, -1
    sbci A2, -1
    sbci A3, -1
    ret

; Long division, with the quotient coming into A as the dividend leaves for C. Whole bytes go across
; for as long as they leave C below the divisor.
divide_integers:
    cp B0, ZERO
    .irp register, B1, B2, B3
        cpc \register, ZERO
    .endr
    brne 1f
    ldi B0, BY_ZERO
    ret
1:  .irp register, A3, B3, KIND
        push \register
    .endr
    rcall take_magnitudes
    subi COUNT, DIVISION_COST
    ldi KIND, 32
2:  cp A3, B0
    cpc C0, B1
    cpc C1, B2
    cpc C2, B3
    brsh 3f
    mov C3, C2
    mov C2, C1
    mov C1, C0
    mov C0, A3
    mov A3, A2
    mov A2, A1
    mov A1, A0
    clr A0
    subi KIND, 8
    brne 2b
    rjmp 5f
3:  mov r0, KIND
    lsr r0
    sub COUNT, r0
1:  EACH_BYTE add, adc, A, A
    EACH_BYTE adc, adc, C, C
    EACH_BYTE cp, cpc, C, B
    brlo 4f
    EACH_BYTE sub, sbc, C, B
    inc A0
4:  dec KIND
    brne 1b
5:  pop KIND
    cp C0, ZERO
    .irp register, C1, C2, C3
        cpc \register, ZERO
    .endr
    pop r1                              ; the divisor's sign
    pop r0                              ; and the dividend's
    breq 6f
    cpi KIND, ACTION_Divide
    breq 8f
    cpi KIND, ACTION_Modulo
    brne 6f
    eor r0, r1
    mov r0, r1
    brpl 6f
    EACH_BYTE sub, sbc, B, C
    movw C0, B0
    movw C2, B2
6:  cpi KIND, ACTION_Remainder
    brlo 7f
    clr ZERO
    rjmp sign_result
7:  eor r0, r1
    clr ZERO
    rcall sign_magnitude
    cpi KIND, ACTION_Divide             ; whose one overflow must not wrap
    brne 9f
    brtc 9f
    ldi B0, TOO_LARGE
    ret
8:  clr ZERO
    ldi B0, NOT_AN_INTEGER
9:  ret

; Exchanges A and B, by way of C. It keeps the flags.
exchange:
    movw C0, A0
    movw C2, A2
    movw A0, B0
    movw A2, B2
    movw B0, C0
    movw B2, C2
    ret
