; Subroutines that look into values. Those that can fail say so with the carry.

; Points Z just past the tag of the constant LEFT, and gives the tag in FIRST.
open_constant:
    movw ZL, LEFT
    HALVE ZL
    brcc 9f
    subi ZH, 0x40
    brcs 9f
    ADD_WORD ZL, ORIGIN

; The image's byte at Z, in FIRST; Z advances.
next_byte:
    SURCHARGE
    COMPARE_WORD ZL, END
    brsh 9f
    IF_IN_PLACE 1f
    READ_CODE FIRST
    clc
    ret
    .if !ONLY_FLASH
1:      READ_IN_PLACE FIRST, ZL
        ret
    .endif
9:  sec
    ret

.subsection SUBROUTINES

.if !SMIDGE_PART_DATA
constant_part:
.endif
refused:
    sec
    ret

.if SMIDGE_PART_DATA
; Makes acc the car (SECOND = 0) or the cdr (2) of the constant pair LEFT.
constant_part:
    rcall open_constant
    brcs refused
    cpi FIRST, TAG_FIRST + KIND_Pair
    brne refused
    ADD_BYTE ZL, SECOND

; Makes acc the value of the reference at Z in the image.
load_reference:
    rcall next_byte
    mov LEFT, FIRST
    rcall next_byte
    brcs refused
    mov ACC, LEFT
    mov ACC_HIGH, FIRST
    sbrs ACC, 0
    ret
    HALVE ACC
    ldi KIND, 0x80
    sbrs ACC, 0
    rjmp 1f
    HALVE ACC
    ldi KIND, hi8(SPECIAL)
    sbrc ACC, 0
    ldi KIND, hi8(CHARACTER)
1:  or ACC_HIGH, KIND
    ori ACC, 1
    clc
    ret
.endif

; The kind of acc, in KIND.
kind_of:
    SURCHARGE
    ldi KIND, KIND_Integer
    sbrs ACC, 0
    rjmp 2f
    movw LEFT, ACC
    cpi ACC_HIGH, hi8(CHARACTER)
    brsh 1f
    ldi KIND, KIND_Pair
    sbrs ACC, 1
    rjmp 2f
    IN_HEAP ACC, refused
    ld KIND, Z
    lsr KIND
    rjmp 3f
1:  ldi KIND, KIND_Character
    cpi ACC_HIGH, hi8(SPECIAL)
    brlo 2f
    ldi KIND, KIND_Special
    sbrs ACC_HIGH, 7
    ret
    rcall open_constant
    brcs refused
    ldi KIND, KIND_Procedure
    cpi FIRST, TAG_FIRST
    brlo 2f
    mov KIND, FIRST
3:  andi KIND, 15
2:  clc
    ret

; Turns the address in the pair FIRST into the constant there.
constant_at:
    sec
    rol FIRST
    rol SECOND
    ori SECOND, 0x80
    ret

.subsection HANDLERS
