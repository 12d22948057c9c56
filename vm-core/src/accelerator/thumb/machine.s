@ The registers, and the macros that handlers are made of. r1 to r3 are scratch. Numbers that
@ are not set here come from the tables, by way of mod.rs.

ACC .req r0
CODE .req r4            @ the address of the instruction being run
TOP .req r5             @ the address of slot 0
TABLE .req r6           @ the handlers' addresses, by opcode
FUEL .req r7
LOW .req r8             @ the end of the heap's next cell; unless TOP is below it, two words are free
BASE .req r9            @ what TOP is when the stack is empty
ORIGIN .req r10         @ what CODE is at the image's address 0
ARENA .req r11          @ the arena's address less 6; see IN_HEAP
SIZE .req r12           @ every reference to the heap is below this, and every other odd value above
LENGTH .req lr          @ the image's length

@ The rest is on the native stack.
.set EXIT, 0
.set GLOBALS, 4         @ the address of global 0
.set GLOBAL_COUNT, 8    @ how many words the arena has from there on
.set MACHINE, 12        @ the address of `Machine`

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
@ hexadecimal digits. A check that fails goes to 9f.
.macro HANDLER family, position=0
    .set cost, COST_\family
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

.macro DISPATCH
    ldrb r1, [CODE]
    lsls r1, #2
    ldr r2, [TABLE, r1]
    bx r2
.endm

@ Moves past `length` bytes, pays for the instruction and goes to the next.
.macro NEXT length
    .if \length
        adds CODE, #\length
    .endif
    subs FUEL, #cost
    ble 9f
    DISPATCH
.endm

@ Closes a handler. Declining and running out of fuel are one way out: CODE says what is to run next.
.macro END
9:  ldr r1, [sp, #EXIT]
    bx r1
    .ltorg
.endm

.macro DONE length
    NEXT \length
    END
.endm

.macro NEED_ROOM
    cmp TOP, LOW
    blo 9f
.endm

.macro PUSH_ACC
    NEED_ROOM
    subs TOP, #4
    str ACC, [TOP]
.endm

@ Reads slot 0, which POP_SLOTS may then drop.
.macro PEEK register
    cmp TOP, BASE
    bhs 9f
    ldr \register, [TOP]
.endm

.macro POP_SLOTS count
    .if \count
        adds TOP, #4 * \count
    .endif
.endm

@ Declines unless the stack has `bytes` bytes, a register, which is left as TOP without them.
.macro NEED_DEPTH bytes
    adds \bytes, TOP
    cmp \bytes, BASE
    bhi 9f
.endm

.macro NEED_SMALL register
    lsrs r3, \register, #1
    bcs 9f
.endm

@ Declines unless `register` is `value`.
.macro NEED register, value, scratch
    ldr \scratch, =\value
    cmp \register, \scratch
    bne 9f
.endm

@ Does `access`, a load or a store of `value`, on the place that byte `at` of the instruction names.
@ `index` is left as its offset, and a GLOBAL_PLACE with the same arguments must follow the handler.
.macro PLACE access, value, index, at=1
    ldrb \index, [CODE, #\at]
    cmp \index, #GUARD
    bhs 1\at\()f
    lsls \index, #2
    \access \value, [TOP, \index]
2\at:
.endm

@ This declines a deep slot too.
.macro GLOBAL_PLACE access, value, index, at=1
1\at:
    FIND_GLOBAL \index
    \access \value, [r3, \index]
    b 2\at\()b
.endm

.macro FIND_GLOBAL index
    subs \index, #FIRST_GLOBAL
    ldr r3, [sp, #GLOBAL_COUNT]
    cmp \index, r3
    bhs 9f
    lsls \index, #2
    ldr r3, [sp, #GLOBALS]
.endm

.macro READ_PLACE register=r1, at=1
    PLACE ldr, \register, \register, \at
.endm

@ Closes a handler that began with READ_PLACE.
.macro END_PLACE
    GLOBAL_PLACE ldr, r1, r1
    END
.endm

@ Puts the count at byte `at` in `register`, unless it has more than one byte.
.macro SHORT_COUNT register, at
    ldrb \register, [CODE, #\at]
    cmp \register, #0x80
    bhs 9f
.endm

@ Puts the address at byte `at` in r1, and where the next instruction is in r2. It is in the image.
.macro ADDRESS at=1
    adds r2, CODE, #\at + 1
    ldrb r1, [CODE, #\at]
    .irp shift, 7, 14
        lsrs r3, r1, #\shift
        beq 8f
        lsls r3, #\shift
        eors r1, r3
        ldrb r3, [r2]
        adds r2, #1
        lsls r3, #\shift
        orrs r1, r3
    .endr
8:  cmp r1, LENGTH
    bhs 9f
.endm

@ Goes to the address in r1, which is at most the image's length.
.macro GO
    mov CODE, ORIGIN
    adds CODE, r1
    NEXT 0
.endm

@ Points r1 at the header of the object that `value` refers to, or 4 below its car if it is a pair.
.macro IN_HEAP value
    cmp \value, SIZE
    bhs 9f
    lsls r1, \value, #1
    add r1, ARENA
.endm

.macro PAIR value
    subs r3, \value, #1
    lsls r3, #30
    bne 9f
    IN_HEAP \value
.endm

.macro NEED_OBJECT_TAG value
    lsls r3, \value, #31
    bls 9f
.endm

@ Leaves the object's kind in r3, and its header's count in r2.
.macro OBJECT value
    NEED_OBJECT_TAG \value
    IN_HEAP \value
    ldr r2, [r1]
    lsls r3, r2, #27
    lsrs r3, #28
    lsls r2, #19
    lsrs r2, #24
.endm

@ Makes r1 the address in the image that it refers to, or goes to `else` if it is no constant.
.macro IN_IMAGE else
    lsrs r1, #1
    bcc 9f
    ldr r3, =CONSTANT >> 1
    subs r1, r3
    cmp r1, LENGTH
    bhs \else
.endm

@ Completes an instruction whose value is whether the flags say equal.
.macro GIVE_EQUAL popped
    ldr ACC, =FALSE
    beq 1f
    subs ACC, #TRUE - FALSE
1:  adds ACC, #TRUE - FALSE
    POP_SLOTS \popped
    DONE 1
.endm
