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

EECR = 0x1f
EERE = 0
EEPE = 1
EEDR = 0x20
EEARL = 0x21
EEARH = 0x22

; The most budget units that COUNT holds at once.
CHUNK = 96

; SPENT for each way of fetching. No instruction costs 16, so in place COUNT stays negative.
SPENT_COPIED = 0xff
SPENT_IN_PLACE = 0x90

; Goes to the half of the code that ends with the tables (0), or to the one after them (1). Only the
; vectors' own section is sure to be linked next to them: a sketch's `switch` would come between.
.macro ENTER_HALF half
    FETCHERS = 4 * \half
    HANDLERS = FETCHERS + 1
    SUBROUTINES = FETCHERS + 2      ; which need not be near the tables
    DISTANT = FETCHERS + 3          ; which needs to be near nothing
    .pushsection .vectors, "ax", @progbits
    .subsection FETCHERS
.endm

.macro LOAD_WORD pair, value
    ldi \pair, lo8(0 + \value)
    ldi \pair\()_HIGH, hi8(0 + \value)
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

.macro HALVE pair, first=lsr
    \first \pair\()_HIGH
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

.macro ENTRY_POINT name
    .if !PINS_VARY
        .global \name
    .endif
\name:
.endm

; Saves Y for the caller, and leaves the address of `Registers` on top of the native stack.
.macro KEEP_FRAME
    push YL
    push YH
    push ZL
    push ZH
.endm

; Turns the index of a word, in a field of `Registers`, into its address less 3, plus `bytes`.
.macro READ_INDEX pair, field, bytes
    READ \pair, Z, \field
    DOUBLE \pair
    ADD_WORD \pair, ARENA
    adiw \pair, \bytes
.endm

.macro RESTORE_T
    .if !ONLY_FLASH
        set
        sbrc SPENT, 0
        clt
    .endif
.endm

; Takes the rest of what changes from `Registers`, at Z, once SPENT is set. Spoils nothing else.
.macro READ_BACK
    READ_INDEX XL, FIELD_HEAP, 7
    movw LOW, XL
    READ XL, Z, FIELD_PC
    ADD_WORD XL, ORIGIN
    READ_INDEX YL, FIELD_TOP, 3
    RESTORE_T
.endm

; The other way, for the address of that word less 2, plus twice `words`.
.macro WRITE_INDEX field, pair, words
    SUBTRACT_WORD \pair, ARENA
    HALVE \pair
    sbiw \pair, \words
    WRITE Z, \field, \pair
.endm

; Reads the byte at `pointer` in the image's storage, and advances that. Where an image can lie in
; several, its address tells which: the EEPROM below 0x1000, flash below 0x8000, and then elsewhere.
.macro READ_IN_PLACE register, pointer
    .if READS_EEPROM && (READS_FLASH || READS_ELSEWHERE)
        cpi \pointer\()_HIGH, 0x10
        brlo .Lsmidge_eeprom_\@
    .endif
    .if READS_ELSEWHERE || READS_EEPROM && READS_FLASH
        push r0
        movw r0, \pointer
        rcall read_beyond_eeprom
        mov \register, r0
        pop r0
    .elseif READS_FLASH && (\pointer == ZL || \register == ZL)
        movw ZL, \pointer
        lpm \register, Z
    .elseif READS_FLASH
        push ZL
        movw ZL, \pointer
        lpm \register, Z
        pop ZL
    .endif
    .if READS_EEPROM && (READS_FLASH || READS_ELSEWHERE)
        rjmp .Lsmidge_read_\@
    .endif
    .if READS_EEPROM
.Lsmidge_eeprom_\@:
        out EEARH, \pointer\()_HIGH
        out EEARL, \pointer
        sbi EECR, EERE
        in \register, EEDR
    .endif
.Lsmidge_read_\@:
    adiw \pointer, 1
.endm

; Branches by the way of fetching.
.macro IF_IN_PLACE label
    .if !ONLY_FLASH
        brts \label
    .endif
.endm

.macro UNLESS_IN_PLACE label
    .if ONLY_FLASH
        rjmp \label
    .else
        brtc \label
    .endif
.endm

; The first way's next bytes at Z.
.macro READ_CODE registers:vararg
    .irp register, \registers
        .if ONLY_FLASH
            lpm \register, Z+
        .else
            ld \register, Z+
        .endif
    .endr
.endm

; The first way's next bytes at X. From flash it spoils Z.
.macro TAKE_CODE registers:vararg
    .if ONLY_FLASH
        movw ZL, XL
        READ_CODE \registers
        movw XL, ZL
    .else
        .irp register, \registers
            ld \register, X+
        .endr
    .endif
.endm

; Goes to the next instruction in the first way. From flash it leaves the opcode in r0 too.
.macro DISPATCH
    .if ONLY_FLASH
        TAKE_CODE r0
        mov ZL, r0
        ldi ZH, pm_hi8(copied_table)
    .else
        ld ZL, X+
    .endif
    ijmp
.endm

; Opens the handler of a whole family, or with `variant` of some of its opcodes. It finds its first
; `operands` bytes in FIRST and SECOND. Without `by_opcode` it may not find its opcode in ZL then.
.macro HANDLER family, variant, operands=0, by_opcode=0
    cost = COST_\family
    opcode = OPCODE_\family
    .if \operands && !ONLY_FLASH
        .subsection FETCHERS
\family\variant\()_in_place:
        .if \operands == 2
            rcall fetch_two_in_place
        .else
            rcall fetch_in_place
        .endif
        rjmp .Lsmidge_\family\variant
        .subsection HANDLERS
    .else
\family\variant\()_in_place:
    .endif
\family\variant\()_copied:
    .if \operands == 1
        TAKE_CODE FIRST
    .elseif \operands == 2
        TAKE_CODE FIRST, SECOND
    .endif
    .if ONLY_FLASH && \by_opcode
        mov ZL, r0
    .endif
.Lsmidge_\family\variant:
.endm

; Gives a family the handler of another, from which it differs only by a promise.
.macro ALIAS family, other
    \family\()_copied = \other\()_copied
    \family\()_in_place = \other\()_in_place
.endm

; Fetches one more byte of code. It may spoil FIRST and Z.
.macro FETCH register
    .if !ONLY_FLASH
        brtc .Lsmidge_copied_\@
        call fetch_in_place
        .if \register != FIRST
            mov \register, FIRST
        .endif
        cpse ZERO, ZERO
.Lsmidge_copied_\@:
    .endif
    TAKE_CODE \register
.endm

; The opcode's position in its family.
.macro POSITION register
    mov \register, ZL
    subi \register, opcode
.endm

.macro RESTORE_Z
    .if !ONLY_FLASH
        ldi ZH, pm_hi8(copied_table)
    .endif
.endm

; Pays for the instruction and goes to the next. In place COUNT is always negative, so the one test
; serves both for the budget and for the way of fetching.
; From flash that takes so much room that only the `busiest` handlers have a copy of their own.
.macro NEXT busiest=0
    subi COUNT, cost
    .if ONLY_FLASH && !\busiest
        rjmp paid
    .else
        brmi .Lsmidge_next_\@
        DISPATCH
.Lsmidge_next_\@:
        rjmp dispatch
    .endif
.endm

; The same in less flash and three more cycles. It restores ZH.
.macro DONE
    .if cost > 1
        subi COUNT, cost - 1
    .endif
    rjmp done
.endm

; The same after so much has been taken from COUNT that its sign no longer tells where the code is.
.macro DONE_AT_LENGTH
    IF_IN_PLACE .Lsmidge_in_place_\@
    jmp done
    .if !ONLY_FLASH
.Lsmidge_in_place_\@:
        jmp dispatch
    .endif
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
.macro GLOBAL_PLACE found=6b
7:  movw ZL, GLOBALS
    lsl FIRST
    brcc .Lsmidge_no_place_\@
    cp FIRST, GLOBAL_BYTES
    brlo \found
.Lsmidge_no_place_\@:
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
