; Vectors, strings and bytevectors, in the heap and in the image.

; The low byte of the header of the kind of array that the opcode names, in KIND.
.macro ARRAY_KIND
    POSITION KIND
    sec
    rol KIND
.endm

BYTEVECTOR = 2 * KIND_Bytevector + 1

; Points Z at the heap's array LEFT, and gives its length in the pair FIRST.
.macro OPEN_ARRAY else
    OBJECT LEFT, \else
    ld r0, Z
    cp r0, KIND
    brne \else
    READ FIRST, Z, 2
.endm

.macro NEED_INDEX length, else
    NEED_SMALL RIGHT, \else
    COMPARE_WORD RIGHT, \length
    brsh \else
.endm

; Moves Z on by `bytes`, to 4 below an item. A length in the heap may be a lie.
.macro ADVANCE else, bytes=RIGHT
    ADD_WORD ZL, \bytes
    brcs \else
    COMPARE_WORD LOW, ZL
    brcs \else
.endm

.subsection SUBROUTINES

; Points Z at the items of the image's array LEFT. Gives its length in LEFT and its tag in KIND.
open_constant_array:
.if SMIDGE_PART_DATA
    rcall open_constant
    brcs 9f
    lsr KIND
    ori KIND, TAG_FIRST | TAG_VARIANT
    mov SECOND, FIRST
    ori FIRST, TAG_VARIANT
    cp FIRST, KIND
    brne 9f
    mov KIND, SECOND
    rcall next_byte
    mov LEFT, FIRST
    clr LEFT_HIGH
    lsl LEFT
    brcc 1f
    rcall next_byte
    mov LEFT_HIGH, FIRST
    lsl FIRST
1:  ret
.endif
9:  sec
    ret

; Makes acc item acc of the array LEFT.
load_item:
    SURCHARGE
    movw RIGHT, ACC
    OPEN_ARRAY 2f
    NEED_INDEX FIRST, 9b
    .if SMIDGE_PART_DATA
        cpi KIND, BYTEVECTOR
        breq 1f
    .endif
    ADVANCE 9b
    READ ACC, Z, 4
    ret
.if SMIDGE_PART_DATA
1:  HALVE RIGHT
    ADVANCE 9b
    ldd ACC, Z + 4
3:  clr ACC_HIGH
    DOUBLE ACC
    ret
2:  rcall open_constant_array
    brcs 9f
    NEED_INDEX LEFT, 9f
    cpi KIND, TAG_FIRST + KIND_Bytevector
    breq 4f
    cpi KIND, TAG_FIRST + TAG_VARIANT + KIND_String
    breq 4f
    ADD_WORD ZL, RIGHT
    rjmp load_reference
4:  HALVE RIGHT
    ADD_WORD ZL, RIGHT
    rcall next_byte
    brcs 9f
    mov ACC, FIRST
    sbrs KIND, 4                        ; TAG_VARIANT
    rjmp 3b
    rcall 3b
    ori ACC, lo8(CHARACTER)
    ori ACC_HIGH, hi8(CHARACTER)
    ret
.else
2:
.endif
9:  sec
    ret

; Makes acc item RIGHT of the heap's array LEFT.
store_item:
    OPEN_ARRAY 9b
    NEED_INDEX FIRST, 9b
    cpi KIND, 2 * KIND_String + 1
    brsh 2f
1:  ADVANCE 9b
    WRITE Z, 4, ACC
    ret
.if SMIDGE_PART_DATA
2:  movw FIRST, ACC
    brne 3f
    andi FIRST, 1
    andi SECOND, 0xf0
    subi FIRST, lo8(CHARACTER)
    sbci SECOND, hi8(CHARACTER)
    breq 1b
9:  sec
    ret
3:  HALVE FIRST
    brcs 9b
    cpse SECOND, ZERO
    rjmp 9b
    HALVE RIGHT
    ADVANCE 9b
    std Z + 4, FIRST
    ret
.else
2:  sec
    ret
.endif

.subsection HANDLERS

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
    ARRAY_KIND
    POP_WORD LEFT, 9f
    rcall load_item
    brcs 9f
    DONE

HANDLER Set
    ARRAY_KIND
    READ RIGHT, Y
    adiw YL, 2
    POP_WORD LEFT, 8f
    rcall store_item
    brcs 8f
    DONE
8:  sbiw YL, 2
9:  rjmp decline_popped_1

; A vector in the heap is so much the commonest that it gets a copy of `load_item` to itself.
HANDLER RefPlace, 0, operands=1
    ldi KIND, 2 * KIND_Vector + 1
    PLACE
    READ LEFT, Z
    OPEN_ARRAY 1f
    NEED_SMALL ACC, 9f
    COMPARE_WORD ACC, FIRST
    brsh 9f
    ADVANCE 9f, ACC
    READ ACC, Z, 4
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
    rjmp 9f

HANDLER RefPlace, operands=1
    ARRAY_KIND
    PLACE
    READ LEFT, Z
1:  rcall load_item
    brcs 9f
    DONE
    GLOBAL_PLACE
9:  rjmp decline_2

HANDLER SetAt, operands=2
    ARRAY_KIND
    PLACE
    READ LEFT, Z
    mov FIRST, SECOND
    rjmp 1f
    GLOBAL_PLACE
    rjmp decline_3
1:  PLACE
    READ RIGHT, Z
    rcall store_item
    brcs 9f
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
9:  rjmp decline_3
