; The registers, and the macros that handlers are made of. A pair is named by its low register.

ZERO = 1
ORIGIN = 2              ; what X is at the image's address 0
END = 4                 ; what X is at the image's length
LOW = 6                 ; the end of the heap's next cell; while Y is above it, three words are free
BASE = 8                ; what Y is when the stack is empty
ARENA = 10              ; the arena's address less 3, which takes the tag off an object
GLOBALS = 12            ; the address of global 0
GLOBAL_BYTES = 14       ; twice the number of globals that a place can name, plus the bit WRAPPING
WRAPPING = 0
SPENT = 15              ; what COUNT is when its chunk of the budget is spent
COUNT = 16
KIND = 17               ; scratch
FIRST = 18              ; the first operand; scratch
SECOND = 19             ; the second; the two are also a pair
RIGHT = 20              ; scratch
LEFT = 22               ; scratch
ACC = 24
XL = 26                 ; X is the program counter
XH = 27
YL = 28                 ; Y is the top of the stack
YH = 29
ZL = 30                 ; Z is scratch. A handler finds its opcode in ZL, and leaves ZH as it was.
ZH = 31

.irp pair, ORIGIN, END, LOW, BASE, ARENA, GLOBALS, COUNT, FIRST, RIGHT, LEFT, ACC, XL, YL, ZL
    \pair\()_HIGH = \pair + 1
.endr

; Three numbers of 32 bits, low byte first. A and B are where the C library has its two arguments.
.irp byte, 0, 1, 2, 3
    A\byte = LEFT + \byte
    B\byte = FIRST + \byte
.endr
C0 = XL
C1 = XH
C2 = ZL
C3 = ZH

SREG = 0x3f
EECR = 0x1f
EERE = 0
EEDR = 0x20
EEARL = 0x21
EEARH = 0x22

; The layout of values; see word.rs in vm-core.
CHARACTER = 0x4001
SPECIAL = 0x5001
HEADER = 0x6001
FALSE = SPECIAL + 2 * SPECIAL_False
TRUE = SPECIAL + 2 * SPECIAL_True
NULL = SPECIAL + 2 * SPECIAL_Null
UNSPECIFIED = SPECIAL + 2 * SPECIAL_Unspecified
GUARD = 32

; The most budget units that COUNT holds at once.
CHUNK = 96

; Offsets in `Registers`, which mod.rs asserts.
FIELD_ACC = 0
FIELD_PC = 2
FIELD_TOP = 4
FIELD_HEAP = 6
FIELD_FUEL = 8
FIELD_BASE = 10
FIELD_GLOBALS = 12
FIELD_MARKS = 14
FIELD_LENGTH = 16
FIELD_FLOOR = 18
FIELD_WRAPPING = 20

; The order of the parts of a section.
FETCHERS = 0
HANDLERS = 1

.macro LOAD_WORD pair, value
    ldi \pair, lo8(\value)
    ldi \pair\()_HIGH, hi8(\value)
.endm

.macro ADD_WORD pair, other
    add \pair, \other
    adc \pair\()_HIGH, \other\()_HIGH
.endm

.macro ADD_BYTE pair, byte
    add \pair, \byte
    adc \pair\()_HIGH, ZERO
.endm

.macro SUBTRACT_WORD pair, other
    sub \pair, \other
    sbc \pair\()_HIGH, \other\()_HIGH
.endm

.macro COMPARE_WORD pair, other
    cp \pair, \other
    cpc \pair\()_HIGH, \other\()_HIGH
.endm

.macro EACH_BYTE lowest, others, number, other
    \lowest \number\()0, \other\()0
    .irp byte, 1, 2, 3
        \others \number\byte, \other\byte
    .endr
.endm

.macro NEGATE pair
    com \pair\()_HIGH
    neg \pair
    sbci \pair\()_HIGH, -1
.endm

.macro DOUBLE pair
    lsl \pair
    rol \pair\()_HIGH
.endm

.macro HALVE pair, shift=lsr
    \shift \pair\()_HIGH
    ror \pair
.endm

.macro READ pair, pointer, offset=0
    ldd \pair, \pointer + \offset
    ldd \pair\()_HIGH, \pointer + \offset + 1
.endm

.macro WRITE pointer, offset, pair
    std \pointer + \offset, \pair
    std \pointer + \offset + 1, \pair\()_HIGH
.endm

; Reads the byte at `pointer` in the EEPROM, or in flash if the image is linked, and advances that.
.macro READ_IN_PLACE register, pointer
    .if !LINKED
        out EEARH, \pointer\()_HIGH
        out EEARL, \pointer
        sbi EECR, EERE
        in \register, EEDR
    .elseif \pointer == ZL || \register == ZL
        movw ZL, \pointer
        lpm \register, Z
    .else
        push ZL
        movw ZL, \pointer
        lpm \register, Z
        pop ZL
    .endif
    adiw \pointer, 1
.endm

; Opens the handler of a whole family, or with `variant` of some of its opcodes. It finds its first
; `operands` bytes in FIRST and SECOND.
.macro HANDLER family, variant, operands=0
    cost = COST_\family
    opcode = OPCODE_\family
    .if \operands
        .subsection FETCHERS
\family\variant\()_in_place:
        .if \operands == 2
            rcall fetch_two_in_place
        .else
            rcall fetch_in_place
        .endif
        rjmp .L\family\variant
        .subsection HANDLERS
    .else
\family\variant\()_in_place:
    .endif
\family\variant\()_copied:
    .if \operands
        ld FIRST, X+
    .endif
    .if \operands == 2
        ld SECOND, X+
    .endif
.L\family\variant:
.endm

; The opcode's position in its family.
.macro POSITION register
    mov \register, ZL
    subi \register, opcode
.endm

.macro RESTORE_Z
    ldi ZH, pm_hi8(copied_table)
.endm

; Pays for the instruction and goes to the next. In place COUNT is always negative, so the one test
; serves both for the budget and for the way of fetching.
.macro NEXT
    subi COUNT, cost
    brmi . + 4
    ld ZL, X+
    ijmp
    rjmp dispatch
.endm

; The same in less flash and three more cycles. It restores ZH.
.macro DONE
    .if cost > 1
        subi COUNT, cost - 1
    .endif
    rjmp done
.endm

; Points Z at `Registers`, whose address is on top of the native stack.
.macro FIND_REGISTERS
    pop ZH
    pop ZL
    push ZL
    push ZH
.endm

; Takes one more unit, for work beyond what the table's cost covers. It keeps the carry.
.macro SURCHARGE
    dec COUNT
.endm

.macro NEED_ROOM else
    COMPARE_WORD LOW, YL
    brsh \else
.endm

.macro PUSH_WORD pair
    st -Y, \pair\()_HIGH
    st -Y, \pair
.endm

.macro PUSH_ACC else=9f
    NEED_ROOM \else
    PUSH_WORD ACC
.endm

; The word is popped even if the stack was empty, so `else` must put it back.
.macro POP_WORD pair, else
    ld \pair, Y+
    ld \pair\()_HIGH, Y+
    COMPARE_WORD BASE, YL
    brlo \else
.endm

.macro NEED_SMALL pair, else
    sbrc \pair, 0
    rjmp \else
.endm

.macro NEED_BOTH_SMALL pair, else
    mov r0, \pair
    or r0, ACC
    sbrc r0, 0
    rjmp \else
.endm

; Makes the unsigned byte in FIRST a small integer in the same pair.
.macro BYTE_TO_SMALL
    clr SECOND
    DOUBLE FIRST
.endm

.macro SIGNED_BYTE_TO_SMALL
    lsl FIRST
    sbc SECOND, SECOND
.endm

; Points Z at the place that FIRST names. GLOBAL_PLACE must follow, off the straight path.
.macro PLACE
    cpi FIRST, GUARD
    brsh 7f
    lsl FIRST
    movw ZL, YL
6:  ADD_BYTE ZL, FIRST
.endm

; Falls through for a deep slot or a global that does not exist.
.macro GLOBAL_PLACE
7:  movw ZL, GLOBALS
    lsl FIRST
    brcc . + 4
    cp FIRST, GLOBAL_BYTES
    brlo 6b
.endm

; Points Z at the header of the object that `pair` refers to, or 2 below a pair's car.
.macro IN_HEAP pair, else
    movw ZL, \pair
    ADD_WORD ZL, ARENA
    brcs \else
    COMPARE_WORD ZL, LOW
    brsh \else
.endm

.macro OBJECT pair, else
    mov ZL, \pair
    com ZL
    andi ZL, 3
    brne \else
    IN_HEAP \pair, \else
.endm
