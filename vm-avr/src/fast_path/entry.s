; Moving the machine between vm-core's `Registers` and the chip's.

; SPENT for each way of fetching. No instruction costs 16, so in place COUNT stays negative.
SPENT_COPIED = 0xff
SPENT_IN_PLACE = 0x90

.macro SAVE_REGISTERS
    .irp register, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29
        push \register
    .endr
.endm

; Turns the index of a word, in a field, into its address. LEFT is the arena's.
.macro READ_ADDRESS pair, field
    READ \pair, Z, \field
    DOUBLE \pair
    ADD_WORD \pair, LEFT
.endm

.macro WRITE_INDEX field, pair
    SUBTRACT_WORD \pair, ARENA
    HALVE \pair
    sbiw \pair, 1
    WRITE Z, \field, \pair
.endm

; extern "C" fn(registers, arena, the image's address in the EEPROM), with pc inside the image.
.global smidge_fast_path
smidge_fast_path:
    SAVE_REGISTERS
    push r24
    push r25
    movw ZL, ACC
    set
    ldi COUNT, SPENT_IN_PLACE
    READ ACC, Z, FIELD_FLOOR
    sbiw ACC, 0
    breq 1f
    clt
    ldi COUNT, SPENT_COPIED
    movw RIGHT, LEFT
1:  mov SPENT, COUNT
    movw ORIGIN, RIGHT
    READ END, Z, FIELD_LENGTH
    ADD_WORD END, ORIGIN
    READ XL, Z, FIELD_PC
    ADD_WORD XL, ORIGIN
    READ_ADDRESS YL, FIELD_TOP
    READ_ADDRESS BASE, FIELD_BASE
    READ_ADDRESS GLOBALS, FIELD_GLOBALS
    READ_ADDRESS ACC, FIELD_MARKS
    SUBTRACT_WORD ACC, GLOBALS
    cpse ACC_HIGH, ZERO
    ldi ACC, 254
    ldd r0, Z + FIELD_WRAPPING
    or ACC, r0
    mov GLOBAL_BYTES, ACC
    READ_ADDRESS ACC, FIELD_HEAP
    adiw ACC, 4
    movw LOW, ACC
    movw ACC, LEFT
    sbiw ACC, 3
    movw ARENA, ACC
    READ ACC, Z, FIELD_ACC
    jmp refill

; Z points at `Registers`, and LEFT is the fuel.
write_back:
    WRITE Z, FIELD_FUEL, LEFT
    WRITE Z, FIELD_ACC, ACC
    SUBTRACT_WORD XL, ORIGIN
    WRITE Z, FIELD_PC, XL
    WRITE_INDEX FIELD_TOP, YL
    movw ACC, LOW
    sbiw ACC, 4
    WRITE_INDEX FIELD_HEAP, ACC
    pop r0
    pop r0
restore_registers:
    .irp register, 29, 28, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2
        pop \register
    .endr
    ret
