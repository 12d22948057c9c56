; Vectors, strings and bytevectors, in the heap and in the image.
;
; The handlers share their ends, and keep their opcode in r0 to know how to decline.

; The low byte of the header of the kind of array that the opcode names, in KIND.
.macro ARRAY_KIND
    POSITION KIND
    sec
    rol KIND
.endm

VECTOR = 2 * KIND_Vector + 1
STRING = 2 * KIND_String + 1
BYTEVECTOR = 2 * KIND_Bytevector + 1

; Points Z at the heap's array LEFT, and gives its length in the pair FIRST.
.macro OPEN_ARRAY else
    OBJECT LEFT, \else
    ld FIRST, Z
    cp FIRST, KIND
    brne \else
    READ FIRST, Z, 2
.endm

.macro NEED_INDEX index, length, else
    NEED_SMALL \index, \else
    COMPARE_WORD \index, \length
    brsh \else
.endm

; Moves Z on by `bytes`, to 4 below an item. A length in the heap may be a lie.
.macro ADVANCE bytes, else
    ADD_WORD ZL, \bytes
    brcs \else
    COMPARE_WORD LOW, ZL
    brcs \else
.endm

.subsection SUBROUTINES

; Points Z at the items of the image's array LEFT. Gives its length in LEFT and its tag in KIND.
open_constant_array:
.if SMIDGE_PART_DATA
    movw ZL, LEFT
    HALVE ZL
    brcc 9f
    subi ZH, 0x40
    brcs 9f
    ADD_WORD ZL, ORIGIN
    COMPARE_WORD ZL, END
    brsh 9f
    IF_IN_PLACE 2f
    READ_CODE SECOND, FIRST
1:  lsr KIND
    ori KIND, TAG_FIRST | TAG_VARIANT
    eor KIND, SECOND
    andi KIND, 255 - TAG_VARIANT
    brne 9f
    mov KIND, SECOND
    mov LEFT, FIRST
    clr LEFT_HIGH
    lsl LEFT
    brcc 3f
    rcall next_byte
    mov LEFT_HIGH, FIRST
    lsl FIRST
3:  ret
    .if !ONLY_FLASH
2:      rcall next_byte
        mov SECOND, FIRST
        rcall next_byte
        rjmp 1b
    .endif
.endif
9:  sec
    ret

.subsection HANDLERS

.if SMIDGE_PART_FUSED
    .include "make.s"
.endif

HANDLER Length
    SURCHARGE
    ARRAY_KIND
    movw LEFT, ACC
    OPEN_ARRAY 1f
    movw ACC, FIRST
    DONE
1:  rcall open_constant_array
    brcs 9f
    movw ACC, LEFT
    DONE
9:  rjmp decline_1

HANDLER Ref
    mov r0, ZL
    ARRAY_KIND
    POP_WORD LEFT, 9f
    rjmp load_item
9:  rjmp decline_popped_1

.if SMIDGE_PART_DATA
    HANDLER RefPlace, operands=1, by_opcode=1
    ARRAY_KIND
    rjmp 1f
.endif

HANDLER RefPlace, 0, operands=1, by_opcode=1
    ldi KIND, VECTOR
1:  mov r0, ZL
    PLACE
    READ LEFT, Z

; Makes acc item acc of the array LEFT.
load_item:
    OPEN_ARRAY 2f
    NEED_INDEX ACC, FIRST, 9f
    .if SMIDGE_PART_DATA
        cpi KIND, BYTEVECTOR
        breq 1f
    .endif
    ADVANCE ACC, 9f
    READ ACC, Z, 4
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
.if SMIDGE_PART_DATA
9:  rjmp decline_item
1:  movw RIGHT, ACC
    HALVE RIGHT
    ADVANCE RIGHT, 9b
    ldd ACC, Z + 4
3:  clr ACC_HIGH
    DOUBLE ACC
    DONE

2:  SURCHARGE
    rcall open_constant_array
    brcs 9b
    NEED_INDEX ACC, LEFT, 9b
    movw RIGHT, ACC
    cpi KIND, TAG_FIRST + KIND_Bytevector
    breq 4f
    cpi KIND, TAG_FIRST + TAG_VARIANT + KIND_String
    breq 4f
    ADD_WORD ZL, RIGHT
    rcall load_reference
    brcs 9b
    DONE
4:  HALVE RIGHT
    ADD_WORD ZL, RIGHT
    rcall next_byte
    brcs decline_item
    mov ACC, FIRST
    sbrs KIND, 4                        ; TAG_VARIANT
    rjmp 3b
    subi COUNT, cost - COST_Character
    rjmp byte_to_character
.else
9:
2:
.endif

decline_item:
    mov KIND, r0
    cpi KIND, OPCODE_RefPlace
    brlo 2f
    cpi KIND, OPCODE_Set
    brlo 3f
    cpi KIND, OPCODE_SetAt
    brlo 1f
    rjmp decline_3
1:  sbiw YL, 2
2:  rjmp decline_popped_1
3:  rjmp decline_2

HANDLER Set
    mov r0, ZL
    ARRAY_KIND
    READ RIGHT, Y
    adiw YL, 2
    POP_WORD LEFT, decline_item
    rjmp store_item

.if SMIDGE_PART_DATA
    HANDLER SetAt, operands=2, by_opcode=1
    ARRAY_KIND
    rjmp 1f
.endif

    GLOBAL_PLACE 5f
9:  rjmp decline_item
HANDLER SetAt, 0, operands=2, by_opcode=1
    ldi KIND, VECTOR
1:  mov r0, ZL
    cpi FIRST, GUARD
    brsh 7b
    lsl FIRST
    movw ZL, YL
5:  ADD_BYTE ZL, FIRST
    READ LEFT, Z
    mov FIRST, SECOND
    PLACE
    READ RIGHT, Z

; Makes acc item RIGHT of the heap's array LEFT.
store_item:
    OPEN_ARRAY 9f
    NEED_INDEX RIGHT, FIRST, 9f
    .if SMIDGE_PART_DATA
        cpi KIND, STRING
        brsh 2f
    .endif
1:  ADVANCE RIGHT, 9f
    WRITE Z, 4, ACC
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
9:  rjmp decline_item
.if SMIDGE_PART_DATA
2:  movw FIRST, ACC
    brne 3f
    andi FIRST, 1
    andi SECOND, 0xf0
    subi FIRST, lo8(CHARACTER)
    sbci SECOND, hi8(CHARACTER)
    breq 1b
    rjmp 9b
3:  HALVE FIRST
    brcs 9b
    cpse SECOND, ZERO
    rjmp 9b
    HALVE RIGHT
    ADVANCE RIGHT, 9b
    std Z + 4, FIRST
    DONE
.endif
