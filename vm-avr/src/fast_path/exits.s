; Where handlers end. This stands just after the tables, so that `rjmp` reaches it from both sides.

done:
    RESTORE_Z
    subi COUNT, 1
paid:
    brmi dispatch
1:  DISPATCH

resume:
    UNLESS_IN_PLACE 1b

; Where NEXT goes when COUNT is negative: always in place, and otherwise when the chunk is spent.
dispatch:
.if !ONLY_FLASH
    brtc refill_copied
    cp SPENT, COUNT
    brsh 1f
    READ_IN_PLACE ZL, XL
    ldi ZH, pm_hi8(in_place_table)
    ijmp
1:  rjmp refill
.endif

; `refill` for the first way, while there is fuel for a whole chunk.
refill_copied:
    FIND_REGISTERS
    READ LEFT, Z, FIELD_FUEL
    subi LEFT, CHUNK
    sbc LEFT_HIGH, ZERO
    cpi LEFT, KEPT_BACK
    cpc LEFT_HIGH, ZERO
    brlt 2f
    COMPARE_WORD XL, END
    brsh 2f
    WRITE Z, FIELD_FUEL, LEFT
    RESTORE_Z
    subi COUNT, 256 - CHUNK
    rjmp paid
2:  rjmp refill

; Each of these backs up over the bytes that were read, and over the word that was popped. Then
; arithmetic is tried again with wide numbers, and anything else is left to vm-core.
widen_popped:
    sbiw YL, 2
    rjmp 2f
widen_3:
    sbiw XL, 1
widen_2:
    sbiw XL, 1
widen_1:
.if HAS_WIDE
2:  sbiw XL, 1
    jmp wide
.else
2:  rjmp decline_1
.endif

decline_popped_2:
    sbiw XL, 1
decline_popped_1:
    sbiw YL, 2
    rjmp decline_1
decline_4:
    sbiw XL, 1
decline_3:
    sbiw XL, 1
decline_2:
    sbiw XL, 1
decline_1:
    sbiw XL, 1
decline_0:
    rjmp leave
