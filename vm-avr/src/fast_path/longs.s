; Arithmetic on 64-bit integers, for vm-core's `long_operation`. Its own is several times the size.
;
; The three numbers of `Longs` change places with r2 to r25, which also saves those. The registers
; are the first addresses of memory, so a loop can reach them.

LONG_RESULT = 2
LONG_RIGHT = 10
LONG_LEFT = 18

; ZL has the action and these bits. T is set if the answer is to be false.
LEFT_IS_NEGATIVE = 4
SIGNS_DIFFER = 7

; What stands for `Write` in four bits.
FIND_DIGIT = 15

.if ACTION_Subtract != 1 || ACTION_And != 7 || ACTION_Shift != 10
    .error "the actions are not in the order that this file needs"
.endif

; extern "C" fn(&mut Longs, action) -> bool
ENTRY_POINT smidge_long_operation
    movw ZL, 24
    cpi 22, ACTION_And
    brlo 3f
    cpi 22, ACTION_Shift
    breq 3f
    brsh 2f
    ldi 23, 8
1:  ldd 24, Z + LONG_LEFT - LONG_RESULT
    ldd 25, Z + LONG_RIGHT - LONG_RESULT
    mov r0, 24
    and r0, 25
    eor 24, 25
    sbrs 22, 0                          ; Or
    or 24, r0
    sbrc 22, 1                          ; And
    mov 24, r0
    st Z+, 24
    dec 23
    brne 1b
    ldi 24, 1
    ret
2:  ldi 22, FIND_DIGIT
3:  push ZL
    push ZH
    push 22
    rcall exchange_longs
    pop ZL
    clt
    rcall operate_on_longs
    pop ZH
    pop ZL
    rcall exchange_longs
    ldi 24, 1
    brtc 4f
    clr 24
4:  ret

exchange_longs:
    ldi XL, LONG_RESULT
    clr XH
1:  ld r0, X
    ld r1, Z
    st X+, r1
    st Z+, r0
    cpi XL, LONG_LEFT + 8
    brne 1b
    clr ZERO
    ret

; Each of these four leaves the flags of the whole number, but for the zero flag.
double_long_left:
    lsl LONG_LEFT
    .irp byte, 1, 2, 3, 4, 5, 6, 7
        rol LONG_LEFT + \byte
    .endr
    ret

roll_long_result:
    .irp byte, 0, 1, 2, 3, 4, 5, 6, 7
        rol LONG_RESULT + \byte
    .endr
    ret

add_long_right:
    add LONG_RESULT, LONG_RIGHT
    .irp byte, 1, 2, 3, 4, 5, 6, 7
        adc LONG_RESULT + \byte, LONG_RIGHT + \byte
    .endr
    ret

subtract_long_right:
    sub LONG_RESULT, LONG_RIGHT
    .irp byte, 1, 2, 3, 4, 5, 6, 7
        sbc LONG_RESULT + \byte, LONG_RIGHT + \byte
    .endr
    ret

; More than 64 places are as good as 64.
shift_long:
    ldi ZH, 64
    cp LONG_RIGHT, ZH
    .irp byte, 1, 2, 3, 4, 5, 6, 7
        cpc LONG_RIGHT + \byte, ZERO
    .endr
    brsh 2f
    mov ZH, LONG_RIGHT
    rjmp 2f
1:  rcall double_long_left
    brvc 2f
    set
2:  dec ZH
    brmi take_long_left
    sbrs ZL, SIGNS_DIFFER
    rjmp 1b
    asr LONG_LEFT + 7
    .irp byte, 6, 5, 4, 3, 2, 1, 0
        ror LONG_LEFT + \byte
    .endr
    rjmp 2b

take_long_left:
    .irp byte, 0, 2, 4, 6
        movw LONG_RESULT + \byte, LONG_LEFT + \byte
    .endr
    ret

operate_on_longs:
    cpi ZL, ACTION_Multiply
    brsh 2f
    rcall take_long_left
    sbrs ZL, 0
    rcall add_long_right
    sbrc ZL, 0
    rcall subtract_long_right
    brvc 1f
    set
1:  ret
; The others work on magnitudes, but for what is shifted.
2:  push ZL
    sbrs LONG_RIGHT + 7, 7
    rjmp 3f
    ori ZL, 1 << SIGNS_DIFFER
    ldi XL, LONG_RIGHT
    rcall negate_long
3:  pop XL
    cpi XL, ACTION_Shift
    breq shift_long
    sbrs LONG_LEFT + 7, 7
    rjmp 4f
    subi ZL, 256 - (1 << SIGNS_DIFFER | 1 << LEFT_IS_NEGATIVE)
    ldi XL, LONG_LEFT
    rcall negate_long
4:  ldi ZH, 64
    mov XL, ZL
    andi XL, 15
    cpi XL, FIND_DIGIT
    breq find_digit
    cpi XL, ACTION_Multiply
    brne divide_longs

1:  clc
    rcall roll_long_result
    brcc 2f
    set
2:  rcall double_long_left
    brcc 3f
    rcall add_long_right
    brcc 3f
    set
3:  dec ZH
    brne 1b

; Gives the result, a magnitude, the sign of a product.
sign_long_result:
    sbrs ZL, SIGNS_DIFFER
    rjmp 1f
    rcall negate_long_result
    brcc 2f                             ; it is zero
    sbrs LONG_RESULT + 7, 7
    set
    ret
1:  sbrc LONG_RESULT + 7, 7
    set
2:  ret

; Long division. The quotient comes into the left operand as that leaves for the remainder.
divide_longs:
    rcall double_long_left
    rcall roll_long_result
    inc LONG_LEFT
    rcall subtract_long_right
    brcc 1f
    dec LONG_LEFT
    rcall add_long_right
1:  dec ZH
    brne divide_longs
    push XL
    rcall negate_long_result
    pop XL
    brcc 2f
    cpi XL, ACTION_Divide
    brne 1f
    set
1:  cpi XL, ACTION_Modulo
    brne 2f
    sbrc ZL, SIGNS_DIFFER
    rcall add_long_right
2:  cpi XL, ACTION_Remainder
    brsh 3f
    rcall take_long_left
    rjmp sign_long_result
3:  sbrc ZL, LEFT_IS_NEGATIVE
    ret

negate_long_result:
    ldi XL, LONG_RESULT
; Negates the number at X, and sets the carry unless it is zero.
negate_long:
    ldi ZH, 8
    clc
1:  ld r0, X
    sbc r1, r0
    st X+, r1
    clr ZERO
    dec ZH
    brne 1b
    ret

; Divides by ten, a byte at a time, once more than the right operand says. The remainder is in the
; result's first byte, and its second gathers the bits of what was last divided.
find_digit:
    ldi 16, 25
    ldi 17, 10
1:  clr LONG_RESULT
    clr LONG_RESULT + 1
    ldi XL, LONG_LEFT + 8
2:  ld ZH, -X
    or LONG_RESULT + 1, ZH
    ; 25 / 256 is a little below a tenth, so this quotient is at most seven too low.
    mul LONG_RESULT, 16
    mov ZL, r0
    mul ZH, 16
    add ZL, r1
    mul ZL, 17
    sub ZH, r0
3:  mov LONG_RESULT, ZH
    st X, ZL
    inc ZL
    subi ZH, 10
    brcc 3b
    cpi XL, LONG_LEFT
    brne 2b
    dec LONG_RIGHT
    brpl 1b
    tst LONG_RESULT + 1
    brne 4f
    set
4:  clr LONG_RESULT + 1
    ret
smidge_long_operation_end:
