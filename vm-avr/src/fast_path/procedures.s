; Calls of procedures that are values. KIND is the opcode, and SECOND the number of arguments.

HANDLER Enter, operands=1, by_opcode=1
ALIAS ApplyMany, Enter
    mov SECOND, FIRST
    sbrs SECOND, 7
    rjmp 1f
    rjmp decline_2

HANDLER Apply
    POSITION SECOND
1:  mov KIND, ZL
    NEED_ROOM 9f
    movw ZL, ACC
    sbrs ACC_HIGH, 7
    rjmp 5f
2:  HALVE ZL
    brcc 9f
    subi ZH, 0x40
    brcs 9f
    ADD_WORD ZL, ORIGIN
    COMPARE_WORD ZL, END
    brsh 9f
    IF_IN_PLACE 6f
    READ_CODE FIRST
3:  cp FIRST, SECOND
    brne 9f
    cpi KIND, OPCODE_Enter
    breq 4f
    PUSH_RETURN_ADDRESS
4:  movw XL, ZL
    RESTORE_Z
    NEXT
5:  OBJECT ACC, 9f
    ld FIRST, Z
    andi FIRST, 31
    READ LEFT, Z, 2
    movw ZL, LEFT
    cpi FIRST, 2 * KIND_Procedure + 1
    breq 2b
9:  cpi KIND, OPCODE_ApplyMany
    brlo 7f
    sbiw XL, 1
7:  rjmp decline_1
.if !ONLY_FLASH
6:  rcall next_byte
    rjmp 3b
.endif
