; Calls of procedures that are values. KIND is the opcode, and SECOND the number of arguments.

; The most arguments with which a procedure that has a rest parameter is called here.
GATHERED = 6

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
    brne 8f
10: cpi KIND, OPCODE_Enter
    breq 4f
    PUSH_RETURN_ADDRESS
4:
    .if SMIDGE_PART_DATA
        sbrc FIRST, 7
        rjmp gather
    .endif
    movw XL, ZL
    RESTORE_Z
    NEXT
5:  OBJECT ACC, 9f
    ld FIRST, Z
    andi FIRST, 31
    READ LEFT, Z, 2
    movw ZL, LEFT
    cpi FIRST, 2 * KIND_Procedure + 1
    breq 2b
.if !SMIDGE_PART_DATA
8:
.endif
9:  cpi KIND, OPCODE_ApplyMany
    brlo 7f
    sbiw XL, 1
7:  rjmp decline_1
.if !ONLY_FLASH
6:  rcall next_byte
    rjmp 3b
.endif

.if SMIDGE_PART_DATA
; The counts differ. With a rest parameter that is no mistake, and then FIRST's top bit is set again.
8:  subi FIRST, REST
    brcs 9b
    cpi SECOND, GATHERED + 1
    brsh 9b
    sub SECOND, FIRST
    brcs 9b
    com FIRST
    movw RIGHT, YL
    subi RIGHT, 4 * GATHERED
    sbc RIGHT_HIGH, ZERO
    COMPARE_WORD LOW, RIGHT
    brlo 10b
    rjmp 9b

; Does the work of the `Gather` at Z for SECOND arguments, which lie under the return address.
.subsection SUBROUTINES
gather:
    movw LEFT, ZL
    ld RIGHT, Y+
    ld RIGHT_HIGH, Y+
    LOAD_WORD XL, NULL
    rjmp 2f
1:  movw ZL, LOW
    adiw ZL, 4
    movw LOW, ZL
    sbiw ZL, 8
    .rept 2
        ld r0, Y+
        st Z+, r0
    .endr
    WRITE Z, 0, XL
    movw XL, ZL
    SUBTRACT_WORD XL, ARENA
    sbiw XL, 4
2:  subi SECOND, 1
    brcc 1b
    COMPARE_WORD BASE, YL
    brsh 3f
    movw YL, BASE
3:  PUSH_WORD XL
    PUSH_WORD RIGHT
    movw XL, LEFT
    adiw XL, 1
    subi COUNT, GATHERED
    rjmp done
.subsection HANDLERS
.endif
