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

; `symbol->string` is a bare `Field`, so this one checks the kind.
HANDLER Field
    POSITION FIRST
    OBJECT ACC, 9f
    ld KIND, Z
    andi KIND, 30
    subi KIND, 2 * KIND_Procedure
    brne 1f
    inc FIRST                           ; past the code
1:  cpi KIND, 2 * (KIND_Symbol + 1 - KIND_Procedure)
    brsh 9f
    lsl FIRST
    ADD_BYTE ZL, FIRST
    READ ACC, Z, 2
    RESTORE_Z
    NEXT
9:  rjmp decline_1

; Points Z 2 below field `index` of the closure or record `pair`, which the compiler says it has.
.macro FIND_FIELD pair, index, else
    OBJECT \pair, \else
    ld KIND, Z
    andi KIND, 2 * 3
    brne .Lsmidge_no_code_\@
    adiw ZL, 2
.Lsmidge_no_code_\@:
    ADD_BYTE ZL, \index
    ADD_BYTE ZL, \index
    COMPARE_WORD LOW, ZL
    brlo \else
.endm

HANDLER FieldFar, operands=1
    FIND_FIELD ACC, FIRST, 9f
    READ ACC, Z, 2
    RESTORE_Z
    NEXT
9:  rjmp decline_2

HANDLER SetField, operands=1
    POP_WORD LEFT, 9f
    FIND_FIELD LEFT, FIRST, 9f
    WRITE Z, 2, ACC
    DONE
9:  rjmp decline_popped_2

.if SMIDGE_PART_FUSED
    HANDLER SetFieldAt, operands=2
    PLACE
    READ LEFT, Z
    FIND_FIELD LEFT, SECOND, 9f
    WRITE Z, 2, ACC
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
9:  rjmp decline_3
.endif

.endif
.if SMIDGE_PART_DATA

.subsection SUBROUTINES

; Points Z 2 below field FIRST of LEFT, and clears the zero flag unless LEFT is a record in the heap
; whose type is RIGHT. The type says which fields it has.
find_record_field:
    OBJECT LEFT, 9f
    ld KIND, Z
    andi KIND, 31
    READ LEFT, Z, 2
    ADD_BYTE ZL, FIRST
    ADD_BYTE ZL, FIRST
    COMPARE_WORD LOW, ZL
    brlo 9f
    cpi KIND, 2 * KIND_Record + 1
    cpc LEFT, RIGHT
    cpc LEFT_HIGH, RIGHT_HIGH
    ret
9:  clz
    ret

.subsection HANDLERS

HANDLER RecordRef, operands=1
    POP_WORD LEFT, 9f
    movw RIGHT, ACC
    rcall find_record_field
    brne 9f
    READ ACC, Z, 2
    DONE

HANDLER RecordSet, operands=1
    READ RIGHT, Y
    adiw YL, 2
    POP_WORD LEFT, 8f
    rcall find_record_field
    brne 8f
    WRITE Z, 2, ACC
    DONE
8:  sbiw YL, 2
9:  rjmp decline_popped_2

; A record in the image is left to vm-core.
HANDLER IsRecord
    POP_WORD LEFT, 9f
    sbrc LEFT_HIGH, 7
    sbrs LEFT, 0
    rjmp 1f
9:  rjmp decline_popped_1
1:  subi COUNT, cost - COST_Not
    clr FIRST
    movw RIGHT, ACC
    rcall find_record_field
    jmp answer_boolean

.endif
