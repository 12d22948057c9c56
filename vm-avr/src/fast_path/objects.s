; Closures and records, and vectors that are made whole.

.if SMIDGE_PART_CLOSURES

.subsection SUBROUTINES

; Whether an object of FIRST fields can be made at once: they are few, they are on the stack but
; for the last, and there is room. Gives their number in KIND, and where they end in LEFT.
can_pack:
    SURCHARGE
    mov KIND, FIRST
    dec FIRST
    cpi FIRST, 12
    brsh 9f
    lsl FIRST
    movw LEFT, YL
    ADD_BYTE LEFT, FIRST
    COMPARE_WORD BASE, LEFT
    brlo 9f
    movw ZL, LOW
    adiw ZL, 6
    ADD_BYTE ZL, FIRST
    COMPARE_WORD YL, ZL
    ret
9:  sec
    ret

; Writes the header for the kind SECOND and the count FIRST at the heap's end, and advances Z.
write_header:
    swap FIRST
    or FIRST, SECOND
    BYTE_TO_SMALL
    ori FIRST, lo8(HEADER)
    ori SECOND, hi8(HEADER)
    movw ZL, LOW
    sbiw ZL, 4
    st Z+, FIRST
    st Z+, SECOND
    ret

.subsection HANDLERS

HANDLER Closure, operands=1
    rcall can_pack
    brcs 8f
    rcall fetch_address
    brcs 9f
    rcall constant_at
    movw RIGHT, FIRST
    mov FIRST, KIND
    inc FIRST
    ldi SECOND, KIND_Procedure
    rjmp 1f
9:  rjmp decline_4
8:  rjmp decline_2

HANDLER Pack, operands=2
    rcall can_pack
    brcs 9f
    mov FIRST, KIND
    .if SMIDGE_PART_DATA
        cpi SECOND, KIND_Record
        brne 4f
        rcall write_header
        rjmp 2f
    .endif
4:  cpi SECOND, KIND_Vector
    breq 5f
9:  rjmp decline_3
5:  BYTE_TO_SMALL
    movw RIGHT, FIRST
    clr FIRST
    ldi SECOND, KIND_Vector
1:  rcall write_header
    st Z+, RIGHT
    st Z+, RIGHT_HIGH
2:  mov r0, KIND
    lsr r0
    sub COUNT, r0
    PUSH_WORD ACC
    movw YL, LEFT
3:  ld SECOND, -Y
    ld FIRST, -Y
    st Z+, FIRST
    st Z+, SECOND
    dec KIND
    brne 3b
    movw YL, LEFT
    movw ACC, LOW
    sbiw ACC, 4
    mov KIND, ZL
    sub KIND, ACC
    SUBTRACT_WORD ACC, ARENA
    sbrs KIND, 1
    rjmp 6f
    st Z+, ZERO
    st Z+, ZERO
6:  adiw ZL, 4
    movw LOW, ZL
    DONE

.subsection SUBROUTINES

; Points Z 2 below field FIRST of the closure, record or symbol LEFT. Gives its header's low five
; bits in KIND, and its first word in RIGHT.
find_field:
    SURCHARGE
    OBJECT LEFT, 9f
    READ LEFT, Z
    READ RIGHT, Z, 2
    mov KIND, LEFT
    andi KIND, 31
    .rept 3
        DOUBLE LEFT                     ; the count ends in the high byte
    .endr
    cpi KIND, 2 * KIND_Procedure + 1
    brlo 8f
    brne 1f
    inc FIRST                           ; past the code
    breq 9f
1:  cpi KIND, 2 * KIND_Symbol + 2
    brsh 9f
    cp FIRST, LEFT_HIGH
    brsh 9f
    ADD_BYTE ZL, FIRST
    ADD_BYTE ZL, FIRST
    COMPARE_WORD LOW, ZL
8:  ret
9:  sec
    ret

.subsection HANDLERS

HANDLER Field
    POSITION FIRST
    movw LEFT, ACC
    rcall find_field
    brcc 1f
    rjmp decline_1

HANDLER FieldFar, operands=1
    movw LEFT, ACC
    rcall find_field
    brcs 8f
1:  READ ACC, Z, 2
    DONE
8:  rjmp decline_2

.macro NEED_RECORD type, else
    cpi KIND, 2 * KIND_Record + 1
    cpc RIGHT, \type
    cpc RIGHT_HIGH, \type\()_HIGH
    brne \else
.endm

HANDLER SetField, operands=1
    POP_WORD LEFT, 9f
    rcall find_field
    brcs 9f
1:  WRITE Z, 2, ACC
    DONE
9:  rjmp decline_popped_2

.endif
.if SMIDGE_PART_DATA

HANDLER RecordRef, operands=1
    POP_WORD LEFT, 9b
    rcall find_field
    brcs 9b
    NEED_RECORD ACC, 9b
    READ ACC, Z, 2
    DONE

HANDLER RecordSet, operands=1
    READ LEFT, Y, 2
    adiw YL, 4
    COMPARE_WORD BASE, YL
    brlo 9f
    rcall find_field
    brcs 9f
    sbiw YL, 4
    ld LEFT, Y+
    ld LEFT_HIGH, Y+
    adiw YL, 2
    NEED_RECORD LEFT, 9f
    rjmp 1b
9:  sbiw YL, 2
    rjmp decline_popped_2

; A record in the image is left to vm-core.
HANDLER IsRecord
    POP_WORD LEFT, 9f
    sbrc LEFT_HIGH, 7
    sbrs LEFT, 0
    rjmp 1f
9:  rjmp decline_popped_1
1:  subi COUNT, cost - COST_Not
    clr FIRST
    rcall find_field
    brcc 2f
    rjmp answer_false
2:  cpi KIND, 2 * KIND_Record + 1
    cpc RIGHT, ACC
    cpc RIGHT_HIGH, ACC_HIGH
    rjmp answer_boolean

.endif
