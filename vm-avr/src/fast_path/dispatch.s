; Fetching operands.

; The next byte of code, in FIRST.
fetch:
    IF_IN_PLACE fetch_in_place
    TAKE_CODE FIRST
    ret

.if !ONLY_FLASH
fetch_in_place:
    READ_IN_PLACE FIRST, XL
    ret

fetch_two_in_place:
    READ_IN_PLACE FIRST, XL
    READ_IN_PLACE SECOND, XL
    ret
.endif

; An address, in the pair FIRST. Sets the carry after two bytes if it has more. Spoils r0.
fetch_address:
    SURCHARGE
    IF_IN_PLACE 3f
    TAKE_CODE FIRST
1:  clr SECOND
    lsl FIRST
    brcc 2f
    IF_IN_PLACE 4f
    TAKE_CODE SECOND
2:  mov r0, SECOND
    HALVE FIRST
    lsl r0
    ret
.if !ONLY_FLASH
3:  rcall fetch_in_place
    rjmp 1b
4:  push FIRST
    rcall fetch_in_place
    mov SECOND, FIRST
    pop FIRST
    rjmp 2b
.endif

.if READS_ELSEWHERE || READS_EEPROM && READS_FLASH
; Gives in r0 the byte whose address is in r1:r0, and spoils nothing else.
read_beyond_eeprom:
    push ZL
    push ZH
    movw ZL, r0
    clr ZERO
    .if READS_ELSEWHERE
        sbrc ZH, 7
        rjmp 2f
    .endif
    lpm r0, Z
1:  pop ZH
    pop ZL
    ret
.endif

.if READS_ELSEWHERE
2:  rcall go_to_reader
    rjmp 1b

.pushsection .text.smidge_call_reader, "ax", @progbits
call_reader:
    .irp register, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27
        push \register
    .endr
    movw r24, ZL
    andi r25, 0x7f
    lds ZL, smidge_reader
    lds ZH, smidge_reader + 1
    lds r22, smidge_reader + 2
    lds r23, smidge_reader + 3
    icall
    mov r0, r24
    .irp register, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18
        pop \register
    .endr
    set
    ret
.popsection

.pushsection .bss.smidge_reader, "aw", @nobits
ENTRY_POINT smidge_reader
    .zero 4
.popsection
.endif
