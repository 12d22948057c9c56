; The interrupt of pins that are listened to, which listeners.rs explains. r24 is timer 0's count as it
; began, and Y is the slot.

.if {slots}
.pushsection .lowtext.smidge_pin_changed, "ax", @progbits
.global __vector_{first_vector}, __vector_{second_vector}, __vector_{third_vector}
__vector_{first_vector}:
__vector_{second_vector}:
__vector_{third_vector}:
.if {sampler_vector}
.global __vector_{sampler_vector}
__vector_{sampler_vector}:
.endif
    push r24
    in r24, 0x26
    push r25
    in r25, 0x3f
    push r25
    push r28
    push r29
    push r30
    push r31
    ldi r28, lo8({state})
    ldi r29, hi8({state})
1:  ldd r25, Y + {mask}
    tst r25
    breq 2f
    ld r30, Y
    ldd r31, Y + 1
    ld r30, Z
    and r25, r30
    ldd r30, Y + {level}
    cp r25, r30
    breq 2f
    std Y + {level}, r25
    ldd r30, Y + {ignored}
    cpse r25, r30
    rcall .Lcount_edge
2:
.if {slots} > 1
    adiw r28, {size}
    cpi r28, lo8({state} + {slots} * {size})
    brne 1b
.endif
    pop r31
    pop r30
    pop r29
    pop r28
    pop r25
    out 0x3f, r25
    pop r25
    pop r24
    reti

.Lcount_edge:
    ldd r25, Y + {count}
    inc r25
    breq 1f
    std Y + {count}, r25
.if {has_pulse}
    cpi r28, lo8({state})
    breq 2f
.endif
.if {has_train}
    cpi r28, lo8({state} + {has_pulse} * {size})
    breq 2f
.endif
1:  ret

.if {has_pulse} + {has_train}
2:  push r0
    push r1
    push r20
    push r21
    push r22
    ; The time in r22:r20 is 250 counts for each millisecond, two for each part of one, the timer's
    ; count, and 256 if that has overflowed and its interrupt is still owed.
    ldi r31, 250
    lds r30, {clock} + {milliseconds} + 2
    mul r30, r31
    mov r22, r0
    lds r30, {clock} + {milliseconds}
    mul r30, r31
    movw r20, r0
    lds r30, {clock} + {milliseconds} + 1
    mul r30, r31
    add r21, r0
    adc r22, r1
    clr r1
    lds r30, {clock} + {parts}
    lsl r30
    clr r31
    add r30, r24
    adc r31, r1
    sbrc r24, 7
    rjmp 1f
    sbic 0x15, 0
    inc r31
1:  add r20, r30
    adc r21, r31
    adc r22, r1
    ; From here on it is the time since the edge before.
    ldd r0, Y + {time}
    std Y + {time}, r20
    sub r20, r0
    ldd r0, Y + {time} + 1
    std Y + {time} + 1, r21
    sbc r21, r0
    ldd r0, Y + {time} + 2
    std Y + {time} + 2, r22
    sbc r22, r0

.if {has_pulse}
.if {has_train}
    cpi r28, lo8({state})
    brne 3f
.endif
    ; A pulse ends with the next edge.
    ldi r30, 255
    std Y + {ignored}, r30
    cpi r25, 2
    brne 9f
    std Y + {mask}, r1
    std Y + {time}, r20
    std Y + {time} + 1, r21
    std Y + {time} + 2, r22
.if {has_train}
    rjmp 9f
.endif
.endif

.if {has_train}
3:  lds r30, {state} + {power}
    rjmp 5f
4:  lsr r22
    ror r21
    ror r20
5:  dec r30
    brpl 4b
    or r21, r22
    breq 6f
    ldi r20, 255
6:  cpi r25, {kept} + 1
    brlo 7f
    dec r25
    std Y + {count}, r25
    clr r20
7:  lds r30, {state} + {first}
    add r30, r25
    cpi r30, {kept} + 1
    brlo 8f
    subi r30, {kept}
8:  ldi r31, hi8({state} + {intervals} - 1)
    ldi r21, lo8({state} + {intervals} - 1)
    add r30, r21
    adc r31, r1
    st Z, r20
.endif

9:  pop r22
    pop r21
    pop r20
    pop r1
    pop r0
    ret
.endif
.popsection
.endif
