; `digital-write` and `digital-read`, over the table in pins.rs.

; A row is the address of a PIN register, which DDR and PORT follow, and a mask.
PIN_ROW = 3
PORT = 2

; Points Z at the PIN register of the pin LEFT, and gives its mask in KIND.
find_pin:
    HALVE LEFT
    brcs 9f
    cpi LEFT, PIN_COUNT
    cpc LEFT_HIGH, ZERO
    brsh 9f
    LOAD_WORD ZL, smidge_pins
    .rept PIN_ROW
        ADD_BYTE ZL, LEFT
    .endr
    lpm LEFT, Z+
    lpm LEFT_HIGH, Z+
    lpm KIND, Z
    movw ZL, LEFT
    ret
9:  sec
    ret

HANDLER Service, operands=1
    FIND_REGISTERS
    ldd SECOND, Z + FIELD_WRAPPING
    cpi FIRST, SERVICE_DIGITAL_WRITE
    breq 1f
    cpi FIRST, SERVICE_DIGITAL_READ
    brne 8f
    movw LEFT, ACC
    rcall find_pin
    brcs 8f
    ld r0, Z
    LOAD_WORD ACC, FALSE
    and r0, KIND
    breq 4f
    ldi ACC, lo8(TRUE)
    rjmp 4f
8:  rjmp decline_2
9:  rjmp decline_popped_2

1:  POP_WORD LEFT, 9b
    rcall find_pin
    brcs 9b
    ldd r0, Z + PORT
    or r0, KIND
    sbiw ACC, 0
    breq 2f
    subi ACC, lo8(FALSE)
    sbci ACC_HIGH, hi8(FALSE)
    brne 3f
2:  eor r0, KIND
3:  std Z + PORT, r0
    LOAD_WORD ACC, UNSPECIFIED

; BASIC sees true as -1, and false and no value as 0.
4:  sbrs SECOND, 0
    rjmp 5f
    cpi ACC, lo8(TRUE)
    LOAD_WORD ACC, 0
    brne 5f
    sbiw ACC, 2
5:  DONE
