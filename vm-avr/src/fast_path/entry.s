; Moving the machine from vm-core's `Registers` into the chip's.

; Z points at `Registers`, X at the arena, and RIGHT is the image's address in its storage. pc is
; inside the image. Only Y and r1 are kept.
ENTRY_POINT smidge_fast_path
    KEEP_FRAME
    .if ONLY_FLASH
        ldi COUNT, SPENT_COPIED
    .else
        ldi COUNT, SPENT_IN_PLACE
        READ ACC, Z, FIELD_FLOOR
        sbiw ACC, 0
        breq 1f
        ldi COUNT, SPENT_COPIED
        movw RIGHT, XL
    .endif
1:  mov SPENT, COUNT
    movw ORIGIN, RIGHT
    READ END, Z, FIELD_LENGTH
    ADD_WORD END, ORIGIN
    sbiw XL, 3
    movw ARENA, XL
    READ_INDEX ACC, FIELD_BASE, 3
    movw BASE, ACC
    READ_INDEX ACC, FIELD_GLOBALS, 3
    movw GLOBALS, ACC
    READ_INDEX ACC, FIELD_MARKS, 3
    SUBTRACT_WORD ACC, GLOBALS
    cpse ACC_HIGH, ZERO
    ldi ACC, 254
    ldd r0, Z + FIELD_WRAPPING
    or ACC, r0
    mov GLOBAL_BYTES, ACC
    READ_BACK
    READ ACC, Z, FIELD_ACC
    jmp refill
