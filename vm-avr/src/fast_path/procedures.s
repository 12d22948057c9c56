; Calls of procedures that are values.

; Points Z at the code of the procedure acc, if that takes exactly SECOND arguments.
find_code:
    movw LEFT, ACC
    sbrc ACC_HIGH, 7
    rjmp 1f
    OBJECT ACC, 9f
    ld KIND, Z
    andi KIND, 31
    cpi KIND, 2 * KIND_Procedure + 1
    brne 9f
    READ LEFT, Z, 2
1:  rcall open_constant
    brcs 9f
    cpse FIRST, SECOND
9:  sec
    ret

HANDLER Enter, operands=1
    mov SECOND, FIRST
    sbrc SECOND, 7
    rjmp decline_2
    rcall find_code
    brcc 2f
8:  rjmp decline_2

HANDLER ApplyMany, operands=1
    mov SECOND, FIRST
    sbrc SECOND, 7
    rjmp decline_2
    NEED_ROOM 8b
    rcall find_code
    brcc 1f
    rjmp decline_2

HANDLER Apply
    POSITION SECOND
    NEED_ROOM 9f
    rcall find_code
    brcs 9f
1:  PUSH_RETURN_ADDRESS
2:  movw XL, ZL
    RESTORE_Z
    NEXT
9:  rjmp decline_1
