; Pairs.

HANDLER ConsPlace, operands=1
    NEED_ROOM 9f
    PLACE
    movw LEFT, ACC
    READ ACC, Z
    rjmp cons
    GLOBAL_PLACE
9:  rjmp decline_2

HANDLER Cons
    POP_WORD LEFT, 9f
    NEED_ROOM 9f
cons:
    movw ZL, LOW
    st -Z, ACC_HIGH
    st -Z, ACC
    st -Z, LEFT_HIGH
    st -Z, LEFT
    movw ACC, ZL
    SUBTRACT_WORD ACC, ARENA
    sbiw ACC, 2
    adiw ZL, 8
    movw LOW, ZL
    RESTORE_Z
    NEXT

HANDLER SetPart
    SURCHARGE
    POSITION SECOND
    POP_WORD LEFT, 9f
    mov KIND, LEFT
    andi KIND, 3
    cpi KIND, 1
    brne 9f
    IN_HEAP LEFT, 9f
    sbrc SECOND, 0
    adiw ZL, 2
    WRITE Z, 2, ACC
    DONE
9:  rjmp decline_popped_1

.macro PART part
    HANDLER Part, \part
    sbrs ACC, 0
    rjmp decline_1
    sbrc ACC, 1
    rjmp 1f
    IN_HEAP ACC, 1f
    READ ACC, Z, 2 + 2 * \part
    RESTORE_Z
    NEXT
1:  ldi SECOND, 2 * \part
.endm

    PART 0
    rjmp 2f
    PART 1
2:  movw LEFT, ACC
    rcall constant_part
    brcs 9f
    DONE

.macro ADVANCE_SLOT slot
    HANDLER AdvanceSlot, \slot
    READ LEFT, Y, 2 * \slot
    mov KIND, LEFT
    andi KIND, 3
    cpi KIND, 1
    brne 2f
    IN_HEAP LEFT, 2f
    READ ACC, Z, 4
1:  WRITE Y, 2 * \slot, ACC
    RESTORE_Z
    NEXT
2:  ldi SECOND, 2
    rcall constant_part
    brcc 1b
9:  rjmp decline_1
.endm

    ADVANCE_SLOT 0
    ADVANCE_SLOT 1

; Only a constant, or a negative integer, takes a closer look.
.macro JUMP_PAIR position, branch
    HANDLER JumpPair, \position
    ldi SECOND, \position
    sbrc ACC_HIGH, 7
    rjmp look_for_pair
    movw FIRST, ACC
    andi FIRST, 3
    andi SECOND, hi8(CHARACTER)
    or FIRST, SECOND
    cpi FIRST, 1
    OR_PASS \branch, take_pair
.endm

    JUMP_PAIR 0, breq
    JUMP_PAIR 1, brne
take_pair:
    rjmp take_jump
look_for_pair:
    rcall kind_of
    brcs 9f
    cpi KIND, KIND_Pair
    rjmp decide
9:  rjmp decline_1
