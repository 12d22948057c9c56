; Loading and storing any place, dropping several slots, and counting a loop's rounds.

HANDLER Load, operands=1
    PLACE
    READ ACC, Z
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
    rjmp decline_2

HANDLER Store, operands=1
    PLACE
    WRITE Z, 0, ACC
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
8:  rjmp decline_2

; A small integer needs no box, so there is none to use again.
ALIAS Renew, Store

HANDLER PopInto, operands=1
    POP_WORD LEFT, 9f
    PLACE
    WRITE Z, 0, LEFT
    RESTORE_Z
    NEXT
    GLOBAL_PLACE
9:  rjmp decline_popped_2

HANDLER DropMany, operands=1
    cpi FIRST, 127
    brsh 8b
    rjmp 1f
HANDLER Drop
    POSITION FIRST
1:  inc FIRST
    lsl FIRST
    ADD_BYTE YL, FIRST
    COMPARE_WORD BASE, YL
    brsh 2f
    movw YL, BASE
2:  DONE

.if SMIDGE_PART_FUSED
; Whatever its offset, this only ever jumps backwards.
HANDLER Next, operands=2
    READ ACC, Y
    adiw ACC, 2
    WRITE Y, 0, ACC
    DOUBLE FIRST
    COMPARE_WORD ACC, FIRST
    breq 1f
    IF_IN_PLACE 2f
    TAKE_CODE FIRST
    add XL, FIRST
    adc XH, SPENT                       ; 0xff
    COMPARE_WORD XL, ORIGIN
    brlo 3f
    NEXT busiest=1
1:  adiw XL, 1
    DONE
    .if !ONLY_FLASH
2:      rjmp take_in_place
    .endif
3:  rjmp decline_0
.endif
