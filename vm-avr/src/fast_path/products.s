; Multiplying and dividing small integers.

; Each of these leaves the product, doubled, in the pairs FIRST and Z. KIND is its opcode.
HANDLER MultiplyPlace, operands=1, by_opcode=1
    mov KIND, ZL
    PLACE_SMALL
    rjmp 1f
    GLOBAL_PLACE
9:  rjmp widen_2

HANDLER Multiply
    mov KIND, ZL
    POP_WORD RIGHT, 9f
    NEED_BOTH_SMALL RIGHT, 9f
1:  SURCHARGE
    movw LEFT, ACC
    cpse RIGHT_HIGH, ZERO
    rjmp 4f
2:  lsr RIGHT
.if SMIDGE_PART_FUSED
    rjmp 3f
    HANDLER MultiplyByte, operands=1, by_opcode=1
    NEED_SMALL ACC, widen_2
    mov KIND, ZL
    movw LEFT, ACC
    mov RIGHT, FIRST
.endif
3:  mul LEFT, RIGHT
    movw FIRST, r0
    mulsu LEFT_HIGH, RIGHT
    sbc ZH, ZH
    add SECOND, r0
    mov ZL, r1
    clr ZERO
    adc ZL, ZERO
    adc ZH, ZERO
6:  mov r0, SECOND                      ; the high word must be the low word's sign
    lsl r0
    sbc r0, r0
    cp ZL, r0
    cpc ZH, r0
    brne 8f
    movw ACC, FIRST
    RESTORE_Z
    NEXT
9:  rjmp widen_popped

4:  movw LEFT, RIGHT
    movw RIGHT, ACC
    tst RIGHT_HIGH
    breq 2b
    HALVE LEFT, asr
    muls LEFT_HIGH, RIGHT_HIGH
    movw ZL, r0
    mul LEFT, RIGHT
    movw FIRST, r0
    mulsu LEFT_HIGH, RIGHT
    rcall 5f
    mulsu RIGHT_HIGH, LEFT
    rcall 5f
    SURCHARGE
    rjmp 6b
5:  sbci ZH, 0
    add SECOND, r0
    adc ZL, r1
    clr ZERO
    adc ZH, ZERO
    ret

; The product is whole, so wide.s can go on from it, if there is room for its box.
8:
.if HAS_WIDE
    movw RIGHT, YL
    subi RIGHT, 4
    sbc RIGHT_HIGH, ZERO
    COMPARE_WORD RIGHT, LOW
    brlo 9f
    jmp wide_product
.endif
9:  mov ZL, KIND
    WIDEN_BY_OPCODE OPCODE_Multiply

.if SMIDGE_PART_FUSED
HANDLER QuotientByte, operands=1, by_opcode=1
ALIAS RemainderByte, QuotientByte
ALIAS ModuloByte, QuotientByte
    NEED_SMALL ACC, widen_2
    mov RIGHT, FIRST
    subi RIGHT, 1
    brcs 4f
    and RIGHT, FIRST
    brne 3f
    sbrc ACC_HIGH, 7
    rjmp 3f
    cpi ZL, opcode                      ; a power of two divides what is not negative
    breq 2f
    dec FIRST
    rjmp and_byte
1:  HALVE ACC
2:  lsr FIRST
    brcc 1b
    andi ACC, 0xfe
    DONE
4:  rjmp decline_2
3:  movw LEFT, ACC
    BYTE_TO_SMALL
    movw ACC, FIRST
    subi ZL, opcode - OPCODE_Quotient
    rjmp 1f
.endif

; Below this a divisor has a reciprocal in the table.
RECIPROCALS = 32

; The four divisions, by a positive divisor. The doubling cancels in the quotient and stays in the
; remainder.
HANDLER Divide
HANDLER Quotient
HANDLER Remainder
HANDLER Modulo
    POP_SMALL
    cp ZERO, ACC
    cpc ZERO, ACC_HIGH
    brlt 1f
9:  rjmp widen_popped
1:  mov KIND, ZL
    mov SECOND, LEFT_HIGH               ; the dividend's sign
    sbrs SECOND, 7
    rjmp 2f
    NEGATE LEFT
2:
.if HAS_WIDE
    cpi ACC, 2 * RECIPROCALS
    cpc ACC_HIGH, ZERO
    brlo divide_by_reciprocal
.endif
    subi COUNT, 3
    clr RIGHT
    clr RIGHT_HIGH
    ldi FIRST, 16
    cp LEFT_HIGH, ACC                   ; a quotient of one byte takes half the rounds
    cpc ZERO, ACC_HIGH
    brsh 3f
    mov RIGHT, LEFT_HIGH
    mov LEFT_HIGH, LEFT
    clr LEFT
    ldi FIRST, 8
3:  DOUBLE LEFT
    rol RIGHT
    rol RIGHT_HIGH
    COMPARE_WORD RIGHT, ACC
    brlo 4f
    SUBTRACT_WORD RIGHT, ACC
    inc LEFT
4:  dec FIRST
    brne 3b

; LEFT is the quotient of the magnitudes, and RIGHT their remainder.
divided:
    cpi KIND, OPCODE_Quotient
    breq 7f
    brsh 5f
    or RIGHT, RIGHT_HIGH
    brne 9b
7:  movw RIGHT, LEFT
    DOUBLE RIGHT
5:  sbrs SECOND, 7
    rjmp 6f
    NEGATE RIGHT
    cpi KIND, OPCODE_Modulo
    brne 6f
    sbrs RIGHT_HIGH, 7
    rjmp 6f
    ADD_WORD RIGHT, ACC
6:  movw ACC, RIGHT
    subi COUNT, 2
    rjmp done

.if HAS_WIDE
; The product's high word is at most three short of the quotient, so what is left fits a byte.
divide_by_reciprocal:
    LOAD_WORD ZL, reciprocals - 2
    ADD_BYTE ZL, ACC
    lpm FIRST, Z+
    lpm RIGHT, Z
    mul LEFT_HIGH, RIGHT
    movw ZL, r0
    mul LEFT_HIGH, FIRST
    add ZL, r1
    adc ZH, ACC_HIGH                    ; 0
    mul LEFT, RIGHT
    add ZL, r1
    adc ZH, ACC_HIGH
    mul ZL, ACC
    sub LEFT, r0
    clr ZERO
    sbiw ZL, 1
1:  adiw ZL, 1
    mov RIGHT, LEFT
    sub LEFT, ACC
    brcc 1b
    clr RIGHT_HIGH
    movw LEFT, ZL
    rjmp divided

.subsection DISTANT
reciprocals:
    divisor = 1
    .rept RECIPROCALS - 1
        .short 0xffff / (2 * divisor)
        divisor = divisor + 1
    .endr
.subsection HANDLERS
.endif
