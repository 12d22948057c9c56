@ Jumps and comparisons.

@ Completes an instruction of `length` bytes by jumping as its last byte says. A target outside the
@ image is left for the VM to find.
.macro JUMP length
    SIGNED_BYTE r1, (\length-1)
    adds r1, #\length
    adds CODE, r1
    mov r1, ORIGIN
    subs r1, CODE, r1
    cmp r1, LENGTH
    bhs 9f
    NEXT 0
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
    GO
    END

.macro JUMP_SPECIAL position
    ldr r1, =FALSE + (\position / 2) * (NULL - FALSE)
    cmp ACC, r1
    BRANCH_EQUAL \position, 2
    END
.endm
FAMILY JumpSpecial, JUMP_SPECIAL

.macro JUMP_PAIR sense
    cmp ACC, #0
    blt 2f
    ldr r1, =0xc0000003
    ands r1, ACC
    cmp r1, #1
1:  BRANCH_EQUAL \sense, 2
2:  movs r1, ACC
    IN_IMAGE 9f
    add r1, ORIGIN
    ldrb r1, [r1]
    cmp r1, #TAG_Pair
    b 1b
    END
.endm
FAMILY JumpPair, JUMP_PAIR

.macro JUMP_ZERO sense
    lsrs r1, ACC, #1
    bcs 9f
    BRANCH_EQUAL \sense, 2
    END
.endm
FAMILY JumpZero, JUMP_ZERO

.macro JUMP_EQ sense
    PEEK r1
    POP_SLOTS 1
    cmp r1, ACC
    BRANCH_EQUAL \sense, 2
    END
.endm
FAMILY JumpEq, JUMP_EQ

.macro JUMP_EQ_PLACE sense
    READ_PLACE
    cmp ACC, r1
    BRANCH_EQUAL \sense, 3
    END_PLACE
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
    PEEK r1
    NEED_SMALL r1
    NEED_SMALL ACC
    POP_SLOTS 1
    cmp r1, ACC
    BRANCH_ON \position, 2
    END
.endm
FAMILY Compare, COMPARE

.macro COMPARE_PLACE position
    READ_PLACE
    NEED_SMALL r1
    NEED_SMALL ACC
    cmp ACC, r1
    BRANCH_ON \position, 3
    END_PLACE
.endm
FAMILY ComparePlace, COMPARE_PLACE

.macro COMPARE_BYTE position
    asrs r2, ACC, #1
    bcs 9f
    ldrb r1, [CODE, #1]
    cmp r2, r1
    BRANCH_ON \position, 3
    END
.endm
FAMILY CompareByte, COMPARE_BYTE
