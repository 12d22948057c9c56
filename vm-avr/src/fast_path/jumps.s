; Jumps and comparisons. An offset is fetched only if the jump is taken.

; Takes a jump. A branch reaches only 63 words, so there are several of these.
.macro TAKE name
\name:
    IF_IN_PLACE 2f
    TAKE_CODE FIRST
    tst FIRST
    brmi 1f
    ADD_BYTE XL, FIRST
    COMPARE_WORD XL, END
    brsh 3f
    NEXT busiest=1
1:  add XL, FIRST
    adc XH, SPENT               ; 0xff
    COMPARE_WORD XL, ORIGIN
    brlo 3f
    NEXT busiest=1
    .if !ONLY_FLASH
2:      rjmp take_in_place
    .endif
3:  rjmp leave
.endm

.macro OR_PASS branch, take
    \branch \take
    adiw XL, 1
    NEXT
.endm

; A comparison's handler is named by the outcomes that take it: less (1), equal (2), greater (4).
.macro DECIDE outcomes, left, right, take
    .if \outcomes == 3 || \outcomes == 4
        COMPARE_WORD \right, \left
    .else
        COMPARE_WORD \left, \right
    .endif
    .if \outcomes == 2
        OR_PASS breq, \take
    .elseif \outcomes == 5
        OR_PASS brne, \take
    .elseif \outcomes == 1 || \outcomes == 4
        OR_PASS brlt, \take
    .else
        OR_PASS brge, \take
    .endif
.endm

.macro COMPARE_BYTE outcomes, take
    HANDLER CompareByte, \outcomes, operands=1
    NEED_SMALL ACC, widen_2
    BYTE_TO_SMALL
    DECIDE \outcomes, ACC, FIRST, \take
.endm

.macro COMPARE_PLACE outcomes, take
    HANDLER ComparePlace, \outcomes, operands=1
    PLACE
    READ RIGHT, Z
    RESTORE_Z
    NEED_BOTH_SMALL RIGHT, widen_2
    DECIDE \outcomes, ACC, RIGHT, \take
    GLOBAL_PLACE
    rjmp decline_2
.endm

.macro COMPARE_POPPED outcomes
    HANDLER Compare, \outcomes
    POP_WORD LEFT, popped_nothing
    NEED_BOTH_SMALL LEFT, widen_popped
    DECIDE \outcomes, LEFT, ACC, take_popped
.endm

.macro JUMP_SPECIAL position, value, branch
    HANDLER JumpSpecial, \position
    ldi KIND, hi8(0 + \value)
    cpi ACC, lo8(0 + \value)
    cpc ACC_HIGH, KIND
    OR_PASS \branch, take_jump
.endm

.macro JUMP_ZERO position, branch
    HANDLER JumpZero, \position
    NEED_SMALL ACC, widen_1
    sbiw ACC, 0
    OR_PASS \branch, take_jump
.endm

    JUMP_SPECIAL 0, FALSE, breq
    JUMP_SPECIAL 1, FALSE, brne
    JUMP_SPECIAL 2, NULL, breq
    JUMP_SPECIAL 3, NULL, brne
HANDLER Jump
    TAKE take_jump
    JUMP_ZERO 0, breq
    JUMP_ZERO 1, brne

HANDLER JumpEq
    POSITION SECOND
    POP_WORD RIGHT, 9f
    rjmp 1f
9:  rjmp decline_popped_1

HANDLER JumpEqPlace, operands=1, by_opcode=1
    POSITION SECOND
    PLACE
    READ RIGHT, Z
1:  COMPARE_WORD ACC, RIGHT
; Jumps if the zero flag is set and SECOND is 0, or it is clear and SECOND is 1.
decide:
    RESTORE_Z
    breq 2f
    inc SECOND
2:  sbrs SECOND, 0
    rjmp take_jump
    adiw XL, 1
    NEXT
    GLOBAL_PLACE
    rjmp decline_2

    COMPARE_BYTE 1, take_byte
    COMPARE_BYTE 4, take_byte
    COMPARE_BYTE 6, take_byte
    TAKE take_byte
    COMPARE_BYTE 3, take_byte
    COMPARE_BYTE 5, take_byte
    COMPARE_BYTE 2, take_equal

    COMPARE_PLACE 2, take_equal
take_equal:
    rjmp take_jump
    COMPARE_PLACE 5, take_equal
    COMPARE_PLACE 3, take_equal
    COMPARE_PLACE 4, take_place
    COMPARE_PLACE 6, take_place
    TAKE take_place
    COMPARE_PLACE 1, take_place

    COMPARE_POPPED 1
    COMPARE_POPPED 2
    COMPARE_POPPED 3
popped_nothing:
    rjmp decline_popped_1
take_popped:
    rjmp take_jump
    COMPARE_POPPED 4
    COMPARE_POPPED 5
    COMPARE_POPPED 6

.if !ONLY_FLASH
take_in_place:
    READ_IN_PLACE FIRST, XL
    sbrc FIRST, 7
    dec XH
    ADD_BYTE XL, FIRST
    COMPARE_WORD XL, END
    brsh 9f
    subi COUNT, cost
    rjmp dispatch
9:  rjmp leave
.endif
