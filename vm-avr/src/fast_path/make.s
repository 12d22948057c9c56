; Making short arrays, as nearly every operation on strings does.

; An array with fewer items than this is made at once.
SHORT_ARRAY = 64

HANDLER Make
    rjmp make_array

.subsection SUBROUTINES
make_array:
    ARRAY_KIND
    POP_WORD LEFT, 9f
    movw FIRST, LEFT                    ; from here on, the items' bytes
    andi FIRST, 256 - 2 * SHORT_ARRAY + 1
    or FIRST, SECOND
    brne 9f
    mov FIRST, LEFT
    movw RIGHT, ACC
    .if SMIDGE_PART_DATA
        cpi KIND, STRING
        brlo 2f
        breq 1f
        lsr FIRST
        HALVE RIGHT
        brcs 9f
        cpse RIGHT_HIGH, ZERO
        rjmp 9f
        mov RIGHT_HIGH, RIGHT
        rjmp 2f
1:      movw ZL, ACC
        andi ZL, 1
        andi ZH, 0xf0
        subi ZL, lo8(CHARACTER)
        sbci ZH, hi8(CHARACTER)
    .else
        cpi KIND, VECTOR
    .endif
    brne 9f
2:  mov SECOND, FIRST                   ; the whole object's bytes
    subi SECOND, 256 - 7
    andi SECOND, 256 - 4
    movw ZL, LOW
    ADD_BYTE ZL, SECOND
    COMPARE_WORD ZL, YL
    brlo 3f
9:  rjmp decline_popped_1
3:  movw ACC, LOW
    movw LOW, ZL
    sbiw ZL, 6
    st Z+, ZERO                         ; the last word may be spare
    st Z, ZERO
    sbiw ACC, 4
    movw ZL, ACC
    SUBTRACT_WORD ACC, ARENA
    st Z+, KIND
    ldi KIND, hi8(HEADER)
    st Z+, KIND
    st Z+, LEFT
    st Z+, LEFT_HIGH
    swap SECOND
    andi SECOND, 15
    .rept 3
        sub COUNT, SECOND
    .endr
4:  subi FIRST, 1
    brcs 5f
    st Z+, RIGHT
    subi FIRST, 1
    brcs 5f
    st Z+, RIGHT_HIGH
    rjmp 4b
5:  SURCHARGE
    DONE_AT_LENGTH
.subsection HANDLERS
