; `digital-write` and `digital-read`, for the pins that the firmware lets the fast path work.

; A port's output register is this far from its input register.
PORT = 2

; Both find their pin in LEFT.
HANDLER Service, operands=1
    cpi FIRST, SERVICE_DIGITAL_WRITE
    brne 6f
    READ LEFT, Y
    COMPARE_WORD YL, BASE
    brsh 7f
1:  movw ZL, LEFT
    .if PINS_VARY
        lds r0, smidge_direct_pins
        cp ZL, r0
    .else
        cpi ZL, 2 * PIN_COUNT
    .endif
    cpc ZH, ZERO
    brsh 7f
    NEED_SMALL ZL, call_service
    DOUBLE ZL
    subi ZL, lo8(-(pin_rows))
    sbci ZH, hi8(-(pin_rows))
    lpm KIND, Z+
    .if (DIRECT_PINS_0 & DIRECT_PINS_1 & DIRECT_PINS_2) != 0xffffffff
        tst KIND
        breq 7f
    .endif
    lpm SECOND, Z+
    .if HAS_FAR_PORTS
        lpm r0, Z+
        lpm ZH, Z
        mov ZL, r0
    .else
        lpm ZL, Z
        clr ZH
    .endif
    cpi FIRST, SERVICE_DIGITAL_WRITE
    brne 5f
    adiw YL, 2
    ; Writing a bit to the input register toggles the output, which no interrupt can upset.
    ldd r0, Z + PORT
    sbiw ACC, 0
    breq 2f
    subi ACC, lo8(FALSE)
    sbci ACC_HIGH, hi8(FALSE)
    breq 2f
    sbrc GLOBAL_BYTES, WRAPPING
    rjmp 8f
3:  com r0
2:  and r0, KIND
    st Z, r0
    LOAD_WORD ACC, UNSPECIFIED
    cpse SECOND, ZERO
    rcall take_from_timer

; BASIC sees true as -1, and false and no value as 0.
4:  sbrc GLOBAL_BYTES, WRAPPING
    rjmp 9f
    RESTORE_Z
    NEXT
6:  movw LEFT, ACC
    cpi FIRST, SERVICE_DIGITAL_READ
    breq 1b
7:  rjmp call_service
5:  ld r0, Z
    LOAD_WORD ACC, FALSE
    and r0, KIND
    breq 4b
    ldi ACC, lo8(TRUE)
    rjmp 4b
9:  cpi ACC, lo8(TRUE)
    LOAD_WORD ACC, 0
    brne 1f
    sbiw ACC, 2
1:  DONE

; In BASIC a float may round to 0, which vm-core works out.
8:  sbrc ACC, 0
    rjmp 3b
    subi ACC, lo8(0 - FALSE)
    sbci ACC_HIGH, hi8(0 - FALSE)
    sbiw YL, 2
    rjmp call_service

; Stops the PWM of the output whose row ends SECOND bytes into the table of channels.
take_from_timer:
    LOAD_WORD ZL, channel_rows - 3
    ADD_BYTE ZL, SECOND
    lpm KIND, Z+
    lpm r0, Z+
    lpm ZH, Z
    mov ZL, r0
    ld r0, Z
    and r0, KIND
    st Z, r0
    ret

; A pin's mask, or 0 if it is not ours; where its channel's row ends, or 0; its input register.
.macro PIN_ROW number, input, mask, channel
    .if \number < 32
        .byte \mask * ((DIRECT_PINS_0 >> \number) & 1)
    .elseif \number < 64
        .byte \mask * ((DIRECT_PINS_1 >> (\number - 32)) & 1)
    .else
        .byte \mask * ((DIRECT_PINS_2 >> (\number - 64)) & 1)
    .endif
    .byte 3 * \channel, \input & 255, \input >> 8
.endm

; The bits of a timer's control register that do not concern the output, and that register.
.macro CHANNEL_ROW control, bits
    .byte 255 - \bits, \control & 255, \control >> 8
.endm

.macro PIN_TABLES
pin_rows:
    EACH_PIN PIN_ROW
channel_rows:
    EACH_CHANNEL CHANNEL_ROW
    .fill CHANNEL_COUNT & 1, 1, 0
.endm
