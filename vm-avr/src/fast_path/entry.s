; Moving the machine between vm-core's `Registers` and the chip's, and handing out the budget.

; SPENT for each way of fetching. No instruction costs 16, so in place COUNT stays negative.
SPENT_COPIED = 0xff
SPENT_IN_PLACE = 0x90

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
    .irp register, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 28, 29, 24, 25
        push \register
    .endr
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
    ldi ACC, 255
    mov GLOBAL_BYTES, ACC
    READ_ADDRESS ACC, FIELD_HEAP
    adiw ACC, 4
    movw LOW, ACC
    movw ACC, LEFT
    sbiw ACC, 3
    movw ARENA, ACC
    READ ACC, Z, FIELD_ACC

; Gives COUNT another chunk of the fuel, if there is any. Reading in place costs double.
refill:
    FIND_REGISTERS
    rcall settle
    COMPARE_WORD XL, END
    brsh write_back
    cp ZERO, LEFT
    cpc ZERO, LEFT_HIGH
    brge write_back
    movw RIGHT, LEFT
    brtc 1f
    HALVE RIGHT
    adc RIGHT, ZERO
    adc RIGHT_HIGH, ZERO
1:  cpi RIGHT, CHUNK
    cpc RIGHT_HIGH, ZERO
    brlo 2f
    ldi RIGHT, CHUNK
2:  mov COUNT, SPENT
    add COUNT, RIGHT
    brtc 3f
    lsl RIGHT
3:  sub LEFT, RIGHT
    sbc LEFT_HIGH, ZERO
    WRITE Z, FIELD_FUEL, LEFT
    RESTORE_Z
    rjmp resume

; Gives in LEFT the fuel, with what COUNT has left or has overspent.
settle:
    READ LEFT, Z, FIELD_FUEL
    sub COUNT, SPENT
    mov KIND, COUNT
    lsl KIND
    sbc KIND, KIND
    brtc 1f
    ADD_WORD LEFT, COUNT
1:  ADD_WORD LEFT, COUNT
    ret

; Each of these backs up over the bytes that were read, and over the words that were popped.
decline_4:
    sbiw XL, 1
decline_3:
    sbiw XL, 1
decline_2:
    sbiw XL, 1
decline_1:
    sbiw XL, 1
leave:
    FIND_REGISTERS
    rcall settle
write_back:
    WRITE Z, FIELD_FUEL, LEFT
    WRITE Z, FIELD_ACC, ACC
    SUBTRACT_WORD XL, ORIGIN
    WRITE Z, FIELD_PC, XL
    WRITE_INDEX FIELD_TOP, YL
    movw ACC, LOW
    sbiw ACC, 4
    WRITE_INDEX FIELD_HEAP, ACC
    .irp register, 25, 24, 29, 28, 17, 16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2
        pop \register
    .endr
    ret

decline_popped_2:
    sbiw XL, 1
decline_popped_1:
    sbiw YL, 2
    rjmp decline_1
