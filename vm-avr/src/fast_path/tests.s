; The tests of what a value is.

HANDLER Is, operands=1
    mov SECOND, FIRST
    rcall kind_of
    brcc 1f
    rjmp decline_2
1:  subi COUNT, cost - COST_Not
    cp KIND, SECOND
    rjmp answer_boolean

9:  rjmp decline_popped_1

; Two different words can be the same number or character only if acc is a boxed one.
HANDLER Eqv
    POP_WORD RIGHT, 9b
    COMPARE_WORD ACC, RIGHT
    breq answer_boolean
    sbrs ACC, 0
    rjmp answer_false
    mov KIND, ACC_HIGH
    andi KIND, 0xe0
    cpi KIND, hi8(CHARACTER)
    breq answer_false
    rcall kind_of
    brcs 9b
    subi KIND, KIND_Integer
    cpi KIND, KIND_Character + 1 - KIND_Integer
    brlo 9b
answer_false:
    clz
    rjmp answer_boolean

HANDLER Not
    subi ACC, lo8(FALSE)
    sbci ACC_HIGH, hi8(FALSE)
; Makes acc whether the zero flag is set.
answer_boolean:
    LOAD_WORD ACC, FALSE
    brne 1f
    ldi ACC, lo8(TRUE)
1:  DONE
