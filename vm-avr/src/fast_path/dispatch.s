; Fetching opcodes and operands.

done:
    RESTORE_Z
    subi COUNT, 1
    brmi dispatch
1:  ld ZL, X+
    ijmp

resume:
    brtc 1b

; Where NEXT goes when COUNT is negative: always in place, and otherwise when the chunk is spent.
dispatch:
    cp SPENT, COUNT
    brsh 1f
    READ_IN_PLACE ZL, XL
    ldi ZH, pm_hi8(in_place_table)
    ijmp
1:  rjmp refill

; The next byte of code, in FIRST.
fetch:
    brts fetch_in_place
    ld FIRST, X+
    ret
fetch_in_place:
    READ_IN_PLACE FIRST, XL
    ret

fetch_two_in_place:
    READ_IN_PLACE FIRST, XL
    READ_IN_PLACE SECOND, XL
    ret

; An address, in the pair FIRST. Sets the carry after two bytes if it has more. Spoils r0.
fetch_address:
    SURCHARGE
    rcall fetch
    clr SECOND
    clc
    sbrs FIRST, 7
    ret
    mov r0, FIRST
    rcall fetch
    mov SECOND, FIRST
    lsl FIRST
    brcs 1f
    mov FIRST, r0
    lsl FIRST
    HALVE FIRST
1:  ret
