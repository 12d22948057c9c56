; Timer 0's overflow, which moves the clock on. While it runs no edge can be timed, and in assembly
; that takes half as long.

.pushsection .lowtext.smidge_tick, "ax", @progbits
.global __vector_{vector}
__vector_{vector}:
    push r24
    in r24, 0x3f
    push r24
    lds r24, {clock} + {parts}
    subi r24, 256 - {excess}
    cpi r24, {whole}
    brlo 1f
    subi r24, {whole}
    sts {clock} + {parts}, r24
    rcall .Lcount_millisecond
    rjmp 2f
1:  sts {clock} + {parts}, r24
2:  rcall .Lcount_millisecond
    pop r24
    out 0x3f, r24
    pop r24
    reti

.Lcount_millisecond:
.irp byte, 0, 1, 2, 3
    lds r24, {clock} + {milliseconds} + \byte
    inc r24
    sts {clock} + {milliseconds} + \byte, r24
    .if \byte < 3
        brne 1f
    .endif
.endr
1:  ret
.popsection
