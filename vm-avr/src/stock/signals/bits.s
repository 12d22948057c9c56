; Sends bytes as pulses, with interrupts off.
;
; r25:r24 the bytes, r23:r22 their number, r21:r20 the port's output register, r18 the pin's mask, and
; r17:r16 four counts of rounds: high and low for a 0, then for a 1. With n rounds the pin is high for
; 4n + 2 cycles, and low for 4n + 20. The clock's overflows are counted in r1, and made up afterwards.

.pushsection .lowtext.smidge_send_bits, "ax", @progbits
.global smidge_send_bits
smidge_send_bits:
    push r28
    push r29
    movw r26, r24
    movw r30, r20
    cli
    ld r19, Z
    or r19, r18
    eor r18, r19
1:  subi r22, 1
    sbci r23, 0
    brcs 5f
    ld r20, X+
    ldi r21, 8
2:  movw r28, r16
    sbrc r20, 7
    adiw r28, 4
    ld r24, Y+
    ld r25, Y+
    st Z, r19
    nop
3:  sbiw r24, 1
    brne 3b
    st Z, r18
    ld r24, Y+
    ld r25, Y+
4:  sbiw r24, 1
    brne 4b
    ; The overflow flag of timer 0, which writing clears.
    sbis 0x15, 0
    rjmp 6f
    sbi 0x15, 0
    inc r1
6:  lsl r20
    dec r21
    brne 2b
    rjmp 1b
5:  mov r24, r1
    clr r1
    pop r29
    pop r28
7:  subi r24, 1
    brcs 8f
    cli
    call __vector_{tick}
    rjmp 7b
8:  sei
    ret
.popsection
