@ The way in and out, and the subroutines that handlers share.

@ `Machine` opens with ACC, CODE, TOP and FUEL. Then come the high registers and the native stack.
ROUTINE run
    .if THUMB_2
        push {{r0, r4-r11, lr}}
        adds r1, r0, #FIELD_LOW
        ldm r1!, {{r8-r12}}
    .else
        push {{r4-r7, lr}}
        mov r4, r8
        mov r5, r9
        mov r6, r10
        mov r7, r11
        push {{r0, r4-r7}}
        movs r1, #FIELD_LOW
        adds r1, r0
        ldm r1!, {{r2-r6}}
        mov LOW, r2
        mov GLOBALS, r3
        mov ORIGIN, r4
        mov ARENA, r5
        mov SIZE, r6
    .endif
    ldm r1!, {{r2-r7}}
    push {{r2-r7}}
    mov EDGE, r2
    movs TABLE, r3
    ldm r0, {{r0, r4, r5, r7}}
    LAND

ROUTINE exit
    add sp, #MACHINE
    pop {{r1}}
    .if THUMB_2
        stm r1, {{r0, r4, r5, r7, r8}}
        pop {{r4-r11, pc}}
    .else
        stm r1!, {{r0, r4, r5, r7}}
        mov r2, LOW
        str r2, [r1]
        pop {{r4-r7}}
        mov r8, r4
        mov r9, r5
        mov r10, r6
        mov r11, r7
        pop {{r4-r7, pc}}
    .endif

@ Goes on at CODE, which is not below the edge, if edge.rs has found that safe.
ROUTINE edge
    ldr r2, [sp, #SAVED_EDGE]
    mov EDGE, r2
    subs r2, CODE, r2
    cmp r2, #32
    bhs 9f
    FROM_MACHINE r1, FIELD_SAFE_BEYOND
    lsrs r1, r2
    lsrs r1, #1
    bcc 9f
    DONE 0

@ Turns r3, a place's byte less FIRST_GLOBAL, into its address. No other register changes.
ROUTINE far_place
    push {{r2, lr}}
    mov r2, GLOBALS
    cmp r3, #0
    bge 1f
    adds r3, #FIRST_GLOBAL
    movs r2, TOP
1:  WORD_AT r3, r2
    FROM_MACHINE r2, FIELD_ARENA_END, 8
    cmp r3, r2
    bhs 2f
    RESTORE_EDGE 8, r2
    pop {{r2, pc}}
2:  add sp, #8
    END

@ Loads item r2 of a constant pair or vector, whose references start at r1.
ROUTINE reference
    push {{r0, lr}}
    FROM_MACHINE ACC, FIELD_REFERENCE_BYTES, 8
    muls r2, ACC, r2
    adds r1, r2
    adds r2, r1, ACC
    ldr r3, [sp, #LENGTH + 8]
    add r3, ORIGIN
    cmp r2, r3
    bhi 4f
    ldrb r2, [r1]
    ldrb r3, [r1, #1]
    lsls r3, #8
    orrs r2, r3
    lsrs r3, r2, #1
    bcs 1f
    sxth ACC, r2
3:  RESTORE_EDGE 8
    pop {{r1, pc}}
1:  cmp ACC, #2
    beq 2f
    .irp at, 2, 3
        ldrb r3, [r1, #\at]
        lsls r3, #8 * \at
        orrs r2, r3
    .endr
2:  lsrs r1, r2, #2
    bcs 5f
    ldr r2, [sp, #LENGTH + 8]
    subs r2, r1
    ble 4f
    add r1, ORIGIN
    ldrb r3, [r1]
    DECLINE_RARE_TAGS 4f
    cmp r3, #TAG_Integer
    bne 7f
    @ An integer that is too long for a reference may still be small here.
    cmp r2, #4
    ble 4f
    BITS_AFTER r1, ACC
    adds ACC, ACC
    bvc 3b
7:  REFER_TO_CONSTANT
    b 3b
5:  ldr r3, =CHARACTER
    lsrs r1, #1
    bcs 6f
    ldr r3, =FIRST_SPECIAL
6:  lsls ACC, r1, #1
    adds ACC, r3
    b 3b
4:  pop {{r0, r1}}
    END
