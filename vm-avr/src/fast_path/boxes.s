; Making, using again and taking back the boxes of wide.s's numbers.
;
; A box is two cells: a header, the bits, and a spare word that the collector never looks at.

.if KIND_Float - KIND_Integer - 1
    .error "the kinds are not in the order that this file needs"
.endif

; Goes on if A is a small integer, which is then in the pair FIRST. Spoils r0.
.macro NEED_NARROW else
    sbrc KIND, IS_FLOAT
    rjmp \else
    movw FIRST, A0
    DOUBLE FIRST
    brvs \else
    sbc r0, r0
    cp A2, r0
    cpc A3, r0
    brne \else
.endm

; Makes acc the value of A. After a new box, Z is LOW. It keeps SECOND if acc was boxed all along.
box:
    movw ZL, LOW
    sbrs KIND, IS_BOXED
    rjmp 1f
    READ ACC, Z, KEPT_ACC
    ret
1:  NEED_NARROW 2f
    movw ACC, FIRST
    ret
2:  sbiw ZL, 4
    ldi FIRST, hi8(BOX)
    std Z + 1, FIRST
    std Z + BOX_MARK, ZERO
    std Z + BOX_MARK + 1, ZERO
    rcall fill_box
    adiw ZL, 12
    movw LOW, ZL
    ret

.if SMIDGE_PART_FUSED
; Makes acc the box at Z, with A in it. If A needs none, it sets the carry instead.
refill_box:
    NEED_NARROW fill_box
    rcall take_back
    sec
    ret
.endif

fill_box:
    ldi FIRST, lo8(BOX + 2 * KIND_Integer)
    sbrc KIND, IS_FLOAT
    ldi FIRST, lo8(BOX + 2 * KIND_Float)
    st Z, FIRST
    WRITE Z, 2, A0
    std Z + 4, A2
    std Z + 5, A3
    movw ACC, ZL
    SUBTRACT_WORD ACC, ARENA
    ret

; Pops a number. If `Hold` made its box, that is garbage now.
pop_number:
.if SMIDGE_PART_FUSED
    ld ZL, Y+
    ld ZH, Y+
    ADD_WORD ZL, ARENA
    brcs 1f
    movw RIGHT, LOW
    SUBTRACT_WORD RIGHT, ZL
    cpi RIGHT, 12
    cpc RIGHT_HIGH, ZERO
    brne 1f
    ldd RIGHT, Z + BOX_MARK
    sbrs RIGHT, 0
    ret

; Frees the box at Z, if it is the heap's last object.
take_back:
    adiw ZL, 12
    COMPARE_WORD ZL, LOW
    brne 1f
    sbiw ZL, 8
    movw LOW, ZL
.else
    adiw YL, 2
.endif
1:  ret

; Brings the constant in the pair FIRST into B, or sets the carry if it is no number.
read_number:
    movw ZL, FIRST
    HALVE ZL
    subi ZH, 0x40
    brcs 9f

; The same for the constant at the address Z.
read_number_at:
    ADD_WORD ZL, ORIGIN
    IF_IN_PLACE 2f
    COMPARE_WORD ZL, END
    brsh 9f
    READ_CODE FIRST
1:  subi FIRST, TAG_FIRST + KIND_Integer
    cpi FIRST, 2
    brsh 9f
    cpse FIRST, ZERO
    ori KIND, 1 << OTHER_IS_FLOAT
    IF_IN_PLACE 3f
    READ_CODE B0, B1, B2, B3
    clc
    ret
.if !ONLY_FLASH
2:  call next_byte
    brcc 1b
.endif
9:  sec
    ret
.if !ONLY_FLASH
3:  call next_byte
    push FIRST
    rcall 4f
    rcall 4f
    rcall 4f
    pop B0
    ret
4:  call next_byte
    mov B1, B2
    mov B2, B3
    mov B3, FIRST
    ret
.endif
