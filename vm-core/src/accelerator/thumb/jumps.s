@ Jumps and comparisons.

@ Pays for a jump of r1 bytes to CODE. One that does not go backwards would pay nothing, and leaves.
.macro GO_BACK
    adds FUEL, r1
    bls 9f
    cmp CODE, ORIGIN
    blo 9f
.endm

@ Completes an instruction of `length` bytes by jumping as its last byte says. A target outside the
@ image is left for the VM to find.
.macro JUMP length
    SIGNED_BYTE r1, (\length-1)
    adds r1, #\length
    add CODE, r1
    bgt .Lforward\@
    GO_BACK
.Lforward\@:
    LAND
.endm

@ Jumps if the flags meet `condition`.
.macro BRANCH condition, length
    b\condition 5f
    NEXT \length
5:  JUMP \length
.endm

@ Jumps if the flags say equal and `sense` is even, or unequal and it is odd.
.macro BRANCH_EQUAL sense, length
    .if \sense & 1
        BRANCH ne, \length
    .else
        BRANCH eq, \length
    .endif
.endm

HANDLER Jump
    JUMP 2
    END

HANDLER JumpFar
    ADDRESS
    mov CODE, ORIGIN
    adds CODE, r1
    PAY LONG_PRICE
    LAND
    END

@ The jump is promised to go backwards, so its offset is taken to be negative.
HANDLER Next
    ldr ACC, [TOP]
    adds ACC, #2
    str ACC, [TOP]
    .if THUMB_2
        ldrh r1, [CODE, #1]
        cmp ACC, r1, lsl #1
        beq 2f
    .else
        ldrb r1, [CODE, #1]
        lsrs r2, ACC, #1
        subs r2, r1
        lsls r1, r2, #24
        beq 3f
    .endif
1:  ldrb r1, [CODE, #3]
    subs r1, #256 - 4
    adds CODE, r1
    GO_BACK
    LAND
    .if !THUMB_2
3:      ldrb r1, [CODE, #2]
        lsls r1, #8
        cmp r1, r2
        bne 1b
    .endif
2:  DONE 4

.macro JUMP_SPECIAL position
    ldr r1, =FALSE + (\position / 2) * (NULL - FALSE)
    cmp ACC, r1
    BRANCH_EQUAL \position, 2
    END
.endm
FAMILY JumpSpecial, JUMP_SPECIAL

.macro JUMP_PAIR sense
    ldr r1, =0xc0000003
    ands r1, ACC
    bmi 2f
    cmp r1, #1
1:  BRANCH_EQUAL \sense, 2
2:  IN_IMAGE ACC, 0, 3f
    ldrb r1, [r1]
    cmp r1, #TAG_Pair
    b 1b
3:  cmp ACC, #0
    b 1b
    END
.endm
FAMILY JumpPair, JUMP_PAIR

.macro JUMP_ZERO sense
    NEED_SMALL ACC, 8f
    BRANCH_EQUAL \sense, 2
    WIDEN
    END
.endm
FAMILY JumpZero, JUMP_ZERO

.macro JUMP_EQ sense
    POP_R1
    cmp r1, ACC
    BRANCH_EQUAL \sense, 2
    END
.endm
FAMILY JumpEq, JUMP_EQ

.macro JUMP_EQ_PLACE sense
    PLACE
    cmp ACC, r1
    BRANCH_EQUAL \sense, 3
    OTHER_PLACE
    END
.endm
FAMILY JumpEqPlace, JUMP_EQ_PLACE

.macro BRANCH_IF_TAKEN_ON outcomes, condition, length
    .if taken_on == \outcomes
        BRANCH \condition, \length
    .endif
.endm

@ Jumps on the comparison's condition number `position`.
.macro BRANCH_ON position, length
    .set taken_on, (TAKEN_ON >> (3 * \position)) & 7
    BRANCH_IF_TAKEN_ON LESS, lt, \length
    BRANCH_IF_TAKEN_ON EQUAL, eq, \length
    BRANCH_IF_TAKEN_ON GREATER, gt, \length
    BRANCH_IF_TAKEN_ON (LESS+EQUAL), le, \length
    BRANCH_IF_TAKEN_ON (LESS+GREATER), ne, \length
    BRANCH_IF_TAKEN_ON (EQUAL+GREATER), ge, \length
.endm

.macro COMPARE position
    POP_R1
    BOTH_SMALL
    cmp r1, ACC
    BRANCH_ON \position, 2
    WIDEN 1
    END
.endm
FAMILY Compare, COMPARE

.macro COMPARE_PLACE position
    PLACE
    BOTH_SMALL
    cmp ACC, r1
    BRANCH_ON \position, 3
    OTHER_PLACE
    WIDEN
    END
.endm
FAMILY ComparePlace, COMPARE_PLACE

.macro COMPARE_BYTE position
    NEED_SMALL ACC, 8f
    ldrb r1, [CODE, #1]
    cmp r3, r1
    BRANCH_ON \position, 3
    WIDEN
    END
.endm
FAMILY CompareByte, COMPARE_BYTE
