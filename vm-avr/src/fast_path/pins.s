; `digital-write` and `digital-read`, over the table in pins.rs.

; A row is three bytes: the address of a PIN register, which DDR and PORT follow, and a mask.
PORT = 2

; Both find their pin in LEFT. FIRST is 0 for a write.
HANDLER Service, operands=1
    subi FIRST, SERVICE_DIGITAL_WRITE
    brne 6f
    POP_WORD LEFT, 8f
1:  movw ZL, LEFT
    cpi ZL, 2 * PIN_COUNT
    cpc ZH, ZERO
    brsh 7f
    lsr LEFT
    brcs 7f
    add ZL, LEFT
    subi ZL, lo8(-(smidge_pins))
    sbci ZH, hi8(-(smidge_pins))
    lpm LEFT, Z+
    lpm LEFT_HIGH, Z+
    lpm KIND, Z
    movw ZL, LEFT
    cpse FIRST, ZERO
    rjmp 5f
    ldd r0, Z + PORT
    or r0, KIND
    subi ACC, lo8(FALSE)
    sbci ACC_HIGH, hi8(FALSE)
    breq 2f
    subi ACC, lo8(-FALSE)
    sbci ACC_HIGH, hi8(-FALSE)
    brne 3f
2:  eor r0, KIND
3:  std Z + PORT, r0
    LOAD_WORD ACC, UNSPECIFIED

; BASIC sees true as -1, and false and no value as 0.
4:  sbrc GLOBAL_BYTES, WRAPPING
    rjmp 9f
    RESTORE_Z
    NEXT
9:  cpi ACC, lo8(TRUE)
    LOAD_WORD ACC, 0
    brne . + 2
    sbiw ACC, 2
    DONE

5:  ld r0, Z
    LOAD_WORD ACC, FALSE
    and r0, KIND
    breq 4b
    ldi ACC, lo8(TRUE)
    rjmp 4b

6:  movw LEFT, ACC
    cpi FIRST, SERVICE_DIGITAL_READ - SERVICE_DIGITAL_WRITE
    breq 1b
7:  cpse FIRST, ZERO
    rjmp decline_2
8:  rjmp decline_popped_2
