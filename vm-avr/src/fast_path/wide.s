; Arithmetic and comparisons on floats and on integers of up to 32 bits.
;
; An instruction that widens comes here, and is read again from its first byte. So the handlers for
; small integers pay nothing for this. acc is unboxed into A, and stays there for as long as the
; instructions that follow can use it so. It is boxed only when one cannot, and not at all if the
; next loads something else, or stores it in a place that owns a box.
;
; While A is in use, there is room for its box, and r0 is what XL was at the instruction's start.
; KIND has these bits, above the number of an action.
IS_FLOAT = 7            ; A is a float
OTHER_IS_FLOAT = 6      ; B, the other operand, is one
POPS = 5                ; B is in slot 0, and is the left operand
IS_BOXED = 4            ; this is the first instruction, and what acc was is kept

; Actions beyond the arithmetic ones.
TRUNCATE = ACTION_Shift + 1
ADD_INTO = ACTION_Shift + 2
ADD_STEP = ACTION_Shift + 3
TO_FLOAT = ACTION_Shift + 4
ORDER = ACTION_Shift + 5

; The header of a box, less its kind, and the offset of its spare word.
BOX = HEADER + 2 * 2 * 16
BOX_MARK = 6

; Until the box is made, its cells keep these, at offsets from LOW. A copy of A may lie below them.
KEPT_DETAIL = 1         ; a comparison's condition, or the place for a sum
KEPT_ACC = 2

; Budget units for coming here and for an instruction, and how many more than COUNT has may go to
; finish an expression.
ENTRY_COST = 1
WIDE_COST = 3
OVERDRAFT = 24

; The table starts at the first fused opcode, wraps round, and ends before the comparisons.
TURN = 256 - OPCODE_MultiplyByte

.if ACTION_Add || ORDER != 15 || OPCODE_DecrementSlot - OPCODE_IncrementSlot != 4
    .error "the instruction table is not in the order that this file needs"
.endif

; The small integer in `pair` as 32 bits in `number`.
.macro EXTEND number, pair
    .if \number\()0 != \pair
        movw \number\()0, \pair
    .endif
    asr \number\()1
    ror \number\()0
    mov \number\()2, \number\()1
    lsl \number\()2
    sbc \number\()2, \number\()2
    mov \number\()3, \number\()2
.endm

; Points Z at the box that `pair` refers to in the heap. Bit 1 of RIGHT says whether it is a float's.
.macro FIND_BOX pair, else
    OBJECT \pair, \else
    ld RIGHT, Z
    subi RIGHT, lo8(BOX + 2 * KIND_Integer)
    cpi RIGHT, 3
    brsh \else
.endm

.macro UNBOX number, pair, flag, else
    FIND_BOX \pair, \else
    sbrc RIGHT, 1
    ori KIND, 1 << \flag
    READ \number\()0, Z, 2
    ldd \number\()2, Z + 4
    ldd \number\()3, Z + 5
.endm
A0_HIGH = A1
B0_HIGH = B1

; Opens the wide handler of a family, or of several. They find their place in the table in SECOND.
.macro WIDE families:vararg
    .irp family, \families
        WIDE_LABEL \family
    .endr
.endm

.macro WIDE_LABEL family
\family\()_wide:
.endm

.macro OPERATION family, form
    WIDE \family
    .if ACTION_OF_\family
        ori KIND, ACTION_OF_\family
    .endif
    rjmp \form
.endm

; X is at the instruction's first byte.
wide:
    movw ZL, LOW
    adiw ZL, 4
    COMPARE_WORD YL, ZL
    brlo 9f
    st -Z, ACC_HIGH
    st -Z, ACC
    subi COUNT, ENTRY_COST
    ldi KIND, 1 << IS_BOXED
    sbrc ACC, 0
    rjmp 1f
    EXTEND A, ACC
    rjmp next_wide
2:  movw FIRST, ACC
    rcall read_number
    brcs 9f
    sbrc KIND, OTHER_IS_FLOAT
    ldi KIND, 1 << IS_BOXED | 1 << IS_FLOAT
    movw A0, B0
    movw A2, B2
    rjmp next_wide
9:  jmp leave
1:  UNBOX A, ACC, IS_FLOAT, 2b
    rjmp next_wide

; A small multiplication has left twice its product in the pairs FIRST and Z.
wide_product:
    movw A0, FIRST
    movw A2, ZL
    asr A3
    ror A2
    ror A1
    ror A0
    clr KIND

; The instruction has succeeded.
computed:
    sbrc KIND, POPS
    rcall pop_number
    andi KIND, 1 << IS_FLOAT
next_wide:
    subi COUNT, WIDE_COST
    cp COUNT, SPENT
    brmi 3f
1:  mov r0, XL
    IF_IN_PLACE 4f
    TAKE_CODE SECOND
2:  subi SECOND, 256 - TURN
    cpi SECOND, OPCODE_Compare + TURN
    brsh 5f
    ldi ZL, pm_lo8(wide_table)
    ldi ZH, pm_hi8(wide_table)
    ADD_BYTE ZL, SECOND
    ijmp
3:  mov FIRST, COUNT
    sub FIRST, SPENT
    cpi FIRST, 256 - OVERDRAFT
    brlt box_and_go_on
    COMPARE_WORD XL, END
    brlo 1b
    rjmp box_and_go_on
.if !ONLY_FLASH
4:  call fetch_in_place
    mov SECOND, FIRST
    rjmp 2b
.endif

; Any other instruction needs acc as a value.
not_wide:
    sbiw XL, 1
box_and_go_on:
    rcall box
    rjmp go_on

; The three families of comparisons are followed by little that is of use here.
5:  subi SECOND, OPCODE_Compare + TURN
    cpi SECOND, OPCODE_Call - OPCODE_Compare
    brsh 6f
    ori KIND, ORDER
    movw ZL, LOW
    std Z + KEPT_DETAIL, SECOND
    subi SECOND, OPCODE_ComparePlace - OPCODE_Compare
    brcs with_popped
    std Z + KEPT_DETAIL, SECOND
    subi SECOND, OPCODE_CompareByte - OPCODE_ComparePlace
    brcc 7f
    rjmp with_place
7:  std Z + KEPT_DETAIL, SECOND
    rjmp with_byte
6:  cpi SECOND, OPCODE_Truncate - OPCODE_Compare
    .if SMIDGE_PART_FLOATS
        breq 1f
        cpi SECOND, OPCODE_ToFloat - OPCODE_Compare
        brne not_wide
make_float:
        ori KIND, 1 << OTHER_IS_FLOAT | TO_FLOAT
        rjmp general
1:      sbrs KIND, IS_FLOAT
        rjmp computed
        ori KIND, 1 << OTHER_IS_FLOAT | TRUNCATE
        rjmp general
    .else
        brne not_wide
        rjmp computed
    .endif

; These load acc, so nothing need be boxed. It must be a value all the same, in case they decline.
WIDE Local, Global, Load, Small, Byte, Short, Special, Character, Constant, Next
    clr ACC
    sbiw XL, 1
go_on:
    DONE_AT_LENGTH

; Each of these brings the other operand into B.
with_popped:
    COMPARE_WORD YL, BASE
    brsh 9f
    READ FIRST, Y
    ori KIND, 1 << POPS
    rjmp with_value
9:  rjmp give_up

; acc is dead here, so it can be the step.
WIDE IncrementSlot, IncrementPlace, DecrementSlot, DecrementPlace
    subi SECOND, OPCODE_IncrementSlot + TURN
    ldi KIND, ADD_STEP
    LOAD_WORD ACC, 2
    sbrc SECOND, 2
    sbiw ACC, 4
    EXTEND A, ACC
    mov FIRST, SECOND
    andi FIRST, 3
    cpi FIRST, 3
    brne 2f
    rjmp 1f
WIDE AddInto
    ori KIND, ADD_INTO
1:  FETCH FIRST
2:  movw ZL, LOW
    std Z + KEPT_DETAIL, FIRST
    rjmp 1f

    GLOBAL_PLACE 6f
    rjmp give_up
2:  rcall read_number
    brcc operate
    rjmp give_up
3:  EXTEND B, FIRST
    rjmp operate
WIDE AddPlace
with_place:
    FETCH FIRST
1:  cpi FIRST, GUARD
    brsh 7b
    lsl FIRST
    movw ZL, YL
6:  ADD_BYTE ZL, FIRST
    READ FIRST, Z
with_value:
    sbrs FIRST, 0
    rjmp 3b
    UNBOX B, FIRST, OTHER_IS_FLOAT, 2b

.include "operations.s"

WIDE Decrement
    ori KIND, ACTION_Subtract
WIDE Increment
    ldi B0, 1
    rjmp 1f
WIDE Low15
    ori KIND, ACTION_And
    LOAD_WORD FIRST, 0x7fff
    rjmp 2f
WIDE AndByte
    ori KIND, ACTION_And
with_byte:
    FETCH FIRST
1:  clr B1
2:  clr B2
    clr B3
    rjmp operate

WIDE AddByte
    FETCH FIRST
    SIGNED_BYTE_TO_SMALL
    rjmp with_value

OPERATION Add, with_popped
OPERATION Subtract, with_popped
OPERATION Multiply, with_popped
OPERATION And, with_popped
OPERATION Or, with_popped
OPERATION Xor, with_popped
OPERATION Shift, with_popped
OPERATION SubtractPlace, with_place
OPERATION MultiplyPlace, with_place

WIDE Divide, Quotient, Remainder, Modulo
    subi SECOND, OPCODE_Divide + TURN - ACTION_Divide
    or KIND, SECOND
    rjmp with_popped

.if SMIDGE_PART_FUSED
OPERATION XorPlace, with_place
OPERATION MultiplyByte, with_byte

WIDE QuotientByte, RemainderByte, ModuloByte
    subi SECOND, OPCODE_QuotientByte - OPCODE_MultiplyByte - ACTION_Quotient
    or KIND, SECOND
    rjmp with_byte

WIDE AndShort
    ori KIND, ACTION_And
    rcall fetch_short
    rjmp operate

WIDE WithShort
    rcall fetch_short
    rjmp 2f

WIDE WithConstant
    FETCH FIRST
    clr SECOND
    lsl FIRST
    brcc 1f
    mov RIGHT, FIRST
    FETCH SECOND
    mov FIRST, RIGHT
1:  movw ZL, FIRST
    HALVE ZL
    rcall read_number_at
    brcs 9f

; The push that was promised and the pop that follows cancel out. The actions are in the order of
; their opcodes, which leave gaps.
.if ONLY_FLASH
2:  movw ZL, XL
    adiw XL, 1
    lpm ZL, Z
.else
2:  brtc 3f
    push B0
    call fetch_in_place
    mov ZL, FIRST
    pop B0
    cpse ZERO, ZERO
3:  ld ZL, X+
.endif
    subi ZL, OPCODE_Divide - ACTION_Divide
    brcs 6f
    cpi ZL, ACTION_Divide
    brlo 7f
    cpi ZL, OPCODE_Or - OPCODE_Divide + ACTION_Divide
    brlo 5f
    subi ZL, OPCODE_Or - OPCODE_And - 1
    cpi ZL, ACTION_Shift + 1
    brsh 9f
5:  or KIND, ZL
    rjmp operate
6:  cpi ZL, OPCODE_Subtract - OPCODE_Divide + ACTION_Divide
    brne 8f
    ori KIND, ACTION_Subtract
8:  rjmp operate
7:  ori KIND, ACTION_Multiply
    rjmp operate
9:  rjmp give_up

fetch_short:
    IF_IN_PLACE 2f
    TAKE_CODE B0, B1
1:  mov B2, B1
    lsl B2
    sbc B2, B2
    mov B3, B2
    ret
.if !ONLY_FLASH
2:  call fetch_two_in_place
    rjmp 1b
.endif

; The box is marked, so that whatever pops it can take it back.
WIDE Hold
    rcall box
    sbrs ACC, 0
    rjmp 1f
    sbiw ZL, 12 - BOX_MARK
    st Z, ACC
1:  sbiw XL, 1
    rjmp go_on

WIDE Renew
    FETCH FIRST
    rjmp store_number
.endif
