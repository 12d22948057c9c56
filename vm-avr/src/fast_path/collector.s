; The collector: the same sliding as vm-core's, with the same result, in far fewer cycles.
;
; One bitmap has a bit for each live cell. A second has one for each object that is yet to be
; scanned, so marking needs no stack; afterwards it holds, for every 16 cells, where the first live
; one goes. Positions are byte offsets in the arena, which is under 8 KB.
;
; Whatever the heap holds, every read is of a root or below HEAP_END, and every write at or below a
; position that has been read.

START = 2               ; the arena's address
HEAP_END = 4
LIVE = 6                ; the address of the first bitmap
WAITING = 8             ; and of the second
; From here to AT is the state that is kept between steps.
RESUME = 10
UNTIL = 12              ; the end of the words being worked through
TO = 14                 ; where the next word goes; while marking, the highest waiting byte
AT = 16                 ; the next word
STATE = 18              ; the address of the state
IS_RAW = 20             ; the words are bits, not values. It is kept too.
MASK = 21
INDEX = 23              ; with LEFT, scratch
VALUE = 24
FUEL = 26

.irp pair, START, HEAP_END, LIVE, WAITING, RESUME, UNTIL, TO, AT, VALUE, FUEL
    \pair\()_HIGH = \pair + 1
.endr

.macro EACH_KEPT do
    .irp register, 10, 11, 12, 13, 14, 15, 16, 17, 20
        \do \register
    .endr
.endm
.macro RESTORE register
    ld \register, Z+
.endm
.macro KEEP register
    st Z+, \register
.endm

; Takes from the fuel. If that runs out, the next step goes on from here with only the kept state.
.macro PAY units
    sbiw FUEL, \units
    brpl .Lsmidge_paid_\@
    rcall suspend
.Lsmidge_paid_\@:
.endm

.macro READ_OFFSET pair, field
    READ \pair, Y, \field
    DOUBLE \pair
.endm

.macro POINT_AT base, offset
    movw ZL, \base
    ADD_BYTE ZL, \offset
.endm

; extern "C" fn(registers, arena, the second bitmap, state) -> whether the collection is over.
; A state whose first word is 0 starts a new one.
ENTRY_POINT smidge_collect
    .irp register, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29
        push \register
    .endr
    movw YL, r24
    movw START, r22
    movw WAITING, r20
    READ_OFFSET HEAP_END, FIELD_HEAP
    READ_OFFSET LIVE, FIELD_MARKS
    ADD_WORD LIVE, START
    READ FUEL, Y, FIELD_FUEL
    movw ZL, STATE
    EACH_KEPT RESTORE
    movw ZL, RESUME
    sbiw ZL, 0
    breq 1f
    ijmp

1:  movw VALUE, HEAP_END
    rcall locate
    ori INDEX, 1
2:  POINT_AT LIVE, INDEX
    st Z, ZERO
    POINT_AT WAITING, INDEX
    st Z, ZERO
    subi INDEX, 1
    brcc 2b
    clr TO
    rcall aim_at_roots
    PAY 12

mark_word:
    PAY 3
    rcall next_word
    brcc 1f
    rcall make_live
    brne 1f
    POINT_AT WAITING, INDEX
    rcall set_bit
    cp TO, INDEX
    brsh 1f
    mov TO, INDEX
1:  COMPARE_WORD AT, UNTIL
    brsh find_waiting
    sbrc AT, 1
    rjmp mark_word
    movw VALUE, AT                      ; the object goes on into another cell
    COMPARE_WORD AT, HEAP_END
    brsh mark_word
    rcall make_live
    rjmp mark_word

; References mostly point down, so working from the top seldom has to turn back.
find_waiting:
    PAY 1
    POINT_AT WAITING, TO
    ld LEFT, Z
    cpse LEFT, ZERO
    rjmp 1f
    tst TO
    breq count
    dec TO
    rjmp find_waiting
1:  mov MASK, LEFT
    dec MASK
    and MASK, LEFT
    st Z, MASK                          ; without its lowest bit
    ldi MASK, 32
    mul TO, MASK
    movw AT, r0
    clr ZERO
    subi AT, 4
2:  subi AT, -4
    lsr LEFT
    brcc 2b
    rcall measure
    rjmp mark_word

count:
    READ_OFFSET TO, FIELD_FLOOR
    clr AT
1:  PAY 4
    POINT_AT WAITING, AT
    WRITE Z, 0, TO
    POINT_AT LIVE, AT
    READ LEFT, Z
    movw VALUE, TO
    rcall add_cells
    movw TO, VALUE
    subi AT, -2
    movw VALUE, HEAP_END
    rcall locate
    cp INDEX, AT
    brsh 1b

; The roots are corrected where they are, and then the heap as it moves.
    rcall aim_at_roots
    movw TO, AT
move_word:
    PAY 3
    rcall next_word
    brcc 2f
    sbiw FUEL, 3
    mov r0, VALUE
    rcall locate
    dec MASK
    and MASK, LEFT                      ; the live cells before it in its byte
    clr LEFT
    sbrc INDEX, 0
    ld LEFT, -Z                         ; and in the byte before, if they share a count
    andi INDEX, 0xfe
    POINT_AT WAITING, INDEX
    ldi VALUE, 3
    and r0, VALUE
    READ VALUE, Z
    or VALUE, r0
    mov LEFT_HIGH, MASK
    rcall add_cells
2:  movw ZL, TO
    ADD_WORD ZL, START
    st Z+, VALUE
    st Z+, VALUE_HIGH
    SUBTRACT_WORD ZL, START
    movw TO, ZL
    COMPARE_WORD AT, UNTIL
    brlo move_word
    COMPARE_WORD HEAP_END, AT
    brsh find_live
    READ_OFFSET AT, FIELD_FLOOR
    movw TO, AT

find_live:
    COMPARE_WORD AT, HEAP_END
    brsh 3f
    PAY 2
    movw VALUE, AT
    rcall locate
    neg MASK
    and LEFT, MASK                      ; this cell and the later ones
    brne 1f
    ori AT, 28
    rjmp 2f
1:  neg MASK
    and LEFT, MASK
    breq 2f
    rcall measure
    rjmp move_word
2:  subi AT, -4
    sbci AT_HIGH, -1
    rjmp find_live

3:  HALVE TO
    WRITE Y, FIELD_HEAP, TO
    ldi r24, 1
    rjmp 1f

suspend:
    .if SMIDGE_WIDE_RETURN
        pop r0
    .endif
    pop RESUME_HIGH
    pop RESUME
    movw ZL, STATE
    EACH_KEPT KEEP
    clr r24
1:  WRITE Y, FIELD_FUEL, FUEL
    .irp register, 29, 28, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2
        pop \register
    .endr
    ret

aim_at_roots:
    READ_OFFSET AT, FIELD_TOP
    READ_OFFSET UNTIL, FIELD_MARKS
    clr IS_RAW
    ret

; Reads the word at AT into VALUE and moves on. Sets the carry if it refers to the heap.
next_word:
    movw ZL, AT
    ADD_WORD ZL, START
    READ VALUE, Z
    subi AT, -2
    sbci AT_HIGH, -1
    clc
    sbrc VALUE, 0
    cpse IS_RAW, ZERO
    ret
    COMPARE_WORD VALUE, HEAP_END
    ret

; Finds the bit of the cell VALUE: its byte's INDEX, Z pointing at that in the first bitmap, the
; byte itself in LEFT, and MASK.
locate:
    movw LEFT, VALUE
    .rept 3
        DOUBLE LEFT
    .endr
    ldi MASK, 1
    sbrc VALUE, 3
    ldi MASK, 4
    sbrc VALUE, 2
    lsl MASK
    sbrc VALUE, 4
    swap MASK
    POINT_AT LIVE, INDEX
    ld LEFT, Z
    ret

; Marks the cell VALUE, and sets the zero flag if it was unmarked.
make_live:
    rcall locate
set_bit:
    ld LEFT, Z
    mov r0, LEFT
    or r0, MASK
    st Z, r0
    and LEFT, MASK
    ret

; Adds a cell to VALUE for each bit in the pair LEFT.
add_cells:
    rcall 1f
    mov LEFT, LEFT_HIGH
1:  lsr LEFT
    brcc 2f
    adiw VALUE, 4
2:  cpse LEFT, ZERO
    rjmp 1b
    ret

; Sets UNTIL and IS_RAW for the object at AT.
measure:
    movw ZL, AT
    ADD_WORD ZL, START
    READ LEFT, Z
    clr IS_RAW
    LOAD_WORD VALUE, 0                  ; its bytes after the first cell
    mov MASK, LEFT_HIGH
    andi MASK, 0xe0
    cpi MASK, hi8(HEADER)
    brne 3f
    sbrs LEFT, 0
    rjmp 3f
    mov MASK, LEFT
    andi MASK, 30
    cpi MASK, 2 * KIND_Procedure
    brlo 1f
    .rept 3
        DOUBLE LEFT                     ; the count ends in the high byte
    .endr
    mov VALUE, LEFT_HIGH
    andi VALUE, 0xfe
    DOUBLE VALUE
    cpi MASK, 2 * KIND_Integer
    brlo 3f
    rjmp 2f
1:  READ VALUE, Z, 2
    andi VALUE_HIGH, 0x3f               ; no array is longer
    cpi MASK, 2 * KIND_Bytevector
    brne 3f
    HALVE VALUE
2:  inc IS_RAW
3:  ADD_WORD VALUE, AT
    adiw VALUE, 7
    andi VALUE, 0xfc
    movw UNTIL, VALUE
    COMPARE_WORD VALUE, HEAP_END
    brlo 4f
    movw UNTIL, HEAP_END
4:  ret
