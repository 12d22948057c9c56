@ The registers, and the macros that handlers are made of. r1 to r3 are scratch. Numbers that
@ are not set here come from the tables, by way of mod.rs.

ACC .req r0
CODE .req r4            @ the address of the instruction being run
TOP .req r5             @ the address of slot 0
TABLE .req r6           @ the handlers' addresses, by opcode
FUEL .req r7            @ in quarters of a unit; it is above 0
LOW .req r8             @ the end of the heap's next cell; unless TOP is below it, two words are free
GLOBALS .req r9         @ the address of global 0, and the highest that TOP may be
ORIGIN .req r10         @ what CODE is at the image's address 0
ARENA .req r11          @ the arena's address less 6; see IN_HEAP
SIZE .req r12           @ every reference to the heap is below this, and every other odd value above
EDGE .req lr            @ a jump may land anywhere from ORIGIN up to this; a subroutine restores it

@ The rest is on the native stack, in the order of `Machine`.
.set SAVED_EDGE, 0
.set SAVED_TABLE, 4
.set LENGTH, 8          @ the image's
.set WIDE, 12           @ the three ways into wide.s
.set FLOAT_LOADED, 16
.set FLOAT_MIXED, 20
.set MACHINE, 24        @ the address of `Machine`

@ What the instructions that pay take from FUEL. A jump backwards pays one for each byte.
.set STORE_PRICE, 4
.set CALL_PRICE, 16
.set LONG_PRICE, 24
.set HOST_PRICE, 48

@ Opens a routine in a section of its own. That of a part which the firmware lacks is excluded.
.macro ROUTINE name, is_wanted=1
    .if \is_wanted
        .section .text.smidge_thumb_\name, "ax"
        .global smidge_thumb_\name
    .else
        .section .smidge_absent, "e"
    .endif
    .balign 2
    .thumb_func
smidge_thumb_\name:
.endm

@ Opens the handler of the opcode at `position` in its family, which is named after that opcode's two
@ hexadecimal digits. It goes to 9f to decline, to 8f for wide.s, and to 7f after a jump to the edge.
.macro HANDLER family, position=0
    .set opcode, OPCODE_\family + \position
    .irp high, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, a, b, c, d, e, f
        .if opcode / 16 == 0x\high
            .irp low, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, a, b, c, d, e, f
                .if opcode % 16 == 0x\low
                    .ifdef SMIDGE_PART_FAST_PATH
                        ROUTINE \high\low, HAS_\high\low
                    .else
                        ROUTINE \high\low
                    .endif
                .endif
            .endr
        .endif
    .endr
.endm

@ Defines a handler for each opcode of a family, with the macro `body` given its position.
.macro FAMILY family, body
    .irp position, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        .if \position < COUNT_\family
            HANDLER \family, \position
            \body \position
        .endif
    .endr
.endm

@ Moves past `length` bytes, pays `price` if there is one, and goes to the next instruction.
.macro NEXT length, price=0
    .if THUMB_2 && \length
        ldrb r1, [CODE, #\length]!
    .else
        ldrb r1, [CODE, #\length]
        .if \length
            adds CODE, #\length
        .endif
    .endif
    .if \price
        PAY \price
    .endif
    .if THUMB_2
        ldr pc, [TABLE, r1, lsl #2]
    .else
        lsls r1, #2
        ldr r1, [TABLE, r1]
        bx r1
    .endif
.endm

@ An instruction pays once it is complete, so that any budget gets something done.
.macro PAY price
    subs FUEL, #\price
    ble 9f
.endm

@ Closes a handler. Declining and running out of fuel are one way out: CODE says what is to run next.
.macro END
9:  bl smidge_thumb_exit
    .ltorg
.endm

.macro DONE length, price=0
    NEXT \length, \price
    END
.endm

.macro JUMP_THROUGH slot
    .if THUMB_2
        ldr pc, [sp, #\slot]
    .else
        ldr r3, [sp, #\slot]
        bx r3
    .endif
.endm

@ What a handler does at 8f, having popped so many slots.
.macro WIDEN popped=0
8:
    .if \popped
        subs TOP, #4 * \popped
    .endif
    JUMP_THROUGH WIDE
.endm

@ Goes on at CODE, which is not below ORIGIN.
.macro LAND
    cmp CODE, EDGE
    bhs 7f
    NEXT 0
7:  bl smidge_thumb_edge
.endm

@ Loads a field of `Machine`, when so many bytes have been pushed on the native stack.
.macro FROM_MACHINE register, field, pushed=0
    ldr \register, [sp, #MACHINE + \pushed]
    ldr \register, [\register, #\field]
.endm

.macro RESTORE_EDGE pushed=0, scratch=r3
    .if THUMB_2
        ldr EDGE, [sp, #SAVED_EDGE + \pushed]
    .else
        ldr \scratch, [sp, #SAVED_EDGE + \pushed]
        mov EDGE, \scratch
    .endif
.endm

.macro NEED_ROOM
    cmp TOP, LOW
    blo 9f
.endm

.macro PUSH_ACC
    NEED_ROOM
    .if THUMB_2
        str ACC, [TOP, #-4]!
    .else
        subs TOP, #4
        str ACC, [TOP]
    .endif
.endm

@ Reads slot 0, which POP_SLOTS may then drop.
.macro PEEK register
    cmp TOP, GLOBALS
    bhs 9f
    ldr \register, [TOP]
.endm

.macro POP_SLOTS count
    .if \count
        adds TOP, #4 * \count
    .endif
.endm

@ Only invalid code pops too much, so that is not undone.
.macro CHECK_POPPED
    cmp TOP, GLOBALS
    bhi 9f
.endm

.macro POP_R1
    ldm TOP!, {{r1}}
    CHECK_POPPED
.endm

@ Declines unless the stack has `bytes` bytes, a register, which is left as TOP without them.
.macro NEED_DEPTH bytes
    adds \bytes, TOP
    cmp \bytes, GLOBALS
    bhi 9f
.endm

@ Leaves the integer, undoubled, in `scratch`.
.macro NEED_SMALL register, else=9f, scratch=r3
    asrs \scratch, \register, #1
    bcs \else
.endm

@ Widens unless the accumulator and r1 are both small.
.macro BOTH_SMALL
    .if THUMB_2
        orr r2, ACC, r1
        NEED_SMALL r2, 8f
    .else
        NEED_SMALL r1, 8f
        NEED_SMALL ACC, 8f
    .endif
.endm

.macro SIGNED_BYTE register, at=1
    .if THUMB_2
        ldrsb \register, [CODE, #\at]
    .else
        movs \register, #\at
        ldrsb \register, [CODE, \register]
    .endif
.endm

.macro SMALL_BYTE register
    ldrb \register, [CODE, #1]
    lsls \register, #1
.endm

.macro SIGNED_SHORT register, scratch
    .if THUMB_2
        ldrsh \register, [CODE, #1]
    .else
        SIGNED_BYTE \register, 2
        ldrb \scratch, [CODE, #1]
        lsls \register, #8
        orrs \register, \scratch
    .endif
.endm

@ Puts the count at byte `at` in `register`, unless it has more than one byte.
.macro SHORT_COUNT register, at
    ldrb \register, [CODE, #\at]
    cmp \register, #0x80
    bhs 9f
.endm

@ Puts the count or address at byte `at` in r1, and where the next instruction is in r2. On a
@ Cortex-M0, each further byte is lessened by the one that the top bit of the byte before has added.
.macro ADDRESS at=1, else=9f
    ldrb r1, [CODE, #\at]
    adds r2, CODE, #\at + 1
    cmp r1, #0x80
    blo .Lwhole\@
    .irp bits, 7, 14
        .if THUMB_2
            ldrb r3, [r2], #1
            bfi r1, r3, #\bits, #8
            lsrs r3, #7
        .else
            ldrb r3, [r2]
            adds r2, #1
            subs r3, #1
            lsls r3, #\bits
            adds r1, r3
            lsrs r3, r1, #\bits + 7
        .endif
        .if \bits == 7
            beq .Lwhole\@
        .else
            bne \else
        .endif
    .endr
.Lwhole\@:
.endm
