@ Macros that find places, and look into values in the heap and in the image.

@ Does `access`, a load or a store of `value`, on the place that byte `at` of the instruction names.
@ With `none` it leaves the place's address in r3. OTHER_PLACE, with the same arguments, must follow
@ the handler.
.macro PLACE access=ldr, value=r1, at=1
    ldrb r3, [CODE, #\at]
    cmp r3, #GUARD
    bhs 1\at\()f
    .ifc \access, none
        WORD_AT r3, TOP
    .else
        .if THUMB_2
            \access \value, [TOP, r3, lsl #2]
        .else
            lsls r3, #2
            \access \value, [TOP, r3]
        .endif
    .endif
2\at:
.endm

.macro OTHER_PLACE access=ldr, value=r1, at=1
1\at:
    subs r3, #FIRST_GLOBAL
    cmp r3, #GUARD
    bhs 3\at\()f
    WORD_AT r3, GLOBALS
4\at:
    .ifnc \access, none
        \access \value, [r3]
    .endif
    b 2\at\()b
3\at:
    bl smidge_thumb_far_place
    b 4\at\()b
.endm

@ The same for an instruction whose place is likely to be a global, with OTHER_GLOBAL to follow.
.macro GLOBAL_OR_PLACE access=ldr, value=r1
    ldrb r3, [CODE, #1]
    subs r3, #FIRST_GLOBAL
    cmp r3, #GUARD
    bhs 11f
    WORD_AT r3, GLOBALS
21:
    .ifnc \access, none
        \access \value, [r3]
    .endif
.endm

.macro OTHER_GLOBAL
11: adds r3, #FIRST_GLOBAL
    cmp r3, #GUARD
    bhs 31f
    WORD_AT r3, TOP
    b 21b
31: subs r3, #FIRST_GLOBAL
    bl smidge_thumb_far_place
    b 21b
.endm

@ Turns `index` into the address of that word from `base`.
.macro WORD_AT index, base
    .if THUMB_2
        add \index, \base, \index, lsl #2
    .else
        lsls \index, #2
        add \index, \base
    .endif
.endm

@ Points `to` at the header of the object that `value` refers to, or 4 below its car if it is a pair.
.macro FOLLOW value, to=r1
    .if THUMB_2
        add \to, ARENA, \value, lsl #1
    .else
        lsls \to, \value, #1
        add \to, ARENA
    .endif
.endm

.macro IN_HEAP value, else=9f
    cmp \value, SIZE
    bhs \else
    FOLLOW \value
.endm

.macro NEED_OBJECT_TAG value, else=9f, scratch=r3
    lsls \scratch, \value, #31
    bls \else
.endm

.macro OBJECT value
    NEED_OBJECT_TAG \value
    IN_HEAP \value
.endm

@ Makes the accumulator a reference with `tag` to the cell whose address is in r2.
.macro REFER tag, scratch=r3
    .if THUMB_2
        sub ACC, r2, ARENA
    .else
        mov \scratch, ARENA
        subs ACC, r2, \scratch
    .endif
    lsrs ACC, #1
    .if \tag != 3
        subs ACC, #3 - \tag
    .endif
.endm

@ Points r2 at the heap's next cell.
.macro NEXT_CELL
    .if THUMB_2
        sub r2, LOW, #8
    .else
        mov r2, LOW
        subs r2, #8
    .endif
.endm

@ Takes that cell.
.macro TAKE_CELL
    .if THUMB_2
        add LOW, #8
    .else
        adds r2, #16
        mov LOW, r2
    .endif
.endm

@ Points `to` at the constant `value`, which must have more than `bytes` bytes of the image after its
@ start. r3 is left as how many it has.
.macro IN_IMAGE value, bytes=0, else=9f, to=r1
    lsls \to, \value, #1
    bcc \else
    lsrs \to, #2
    bcc \else
    ldr r3, [sp, #LENGTH]
    subs r3, \to
    .if \bytes
        cmp r3, #\bytes
    .endif
    ble \else
    add \to, ORIGIN
.endm

@ Loads the four bytes that follow the tag at `tag`.
.macro BITS_AFTER tag, to, scratch=r3
    .if THUMB_2
        ldr \to, [\tag, #1]
    .else
        ldrb \to, [\tag, #4]
        .irp at, 3, 2, 1
            ldrb \scratch, [\tag, #\at]
            lsls \to, #8
            orrs \to, \scratch
        .endr
    .endif
.endm

@ Goes to `else` if the tag in r3 is of a constant that only the VM loads.
.macro DECLINE_RARE_TAGS else
    cmp r3, #TAG_Character
    beq \else
    cmp r3, #TAG_Long
    beq \else
.endm

@ Makes the accumulator a reference to the constant that r1 points at.
.macro REFER_TO_CONSTANT
    .if THUMB_2
        sub ACC, r1, ORIGIN
        ldr r3, =CONSTANT
        add ACC, r3, ACC, lsl #1
    .else
        mov ACC, ORIGIN
        subs ACC, r1, ACC
        lsls ACC, #1
        ldr r3, =CONSTANT
        adds ACC, r3
    .endif
.endm

@ Puts the number of the kind of `value` in r2. It uses r3, and keeps r1 if that is `value`.
.macro KIND_OF value
    movs r2, #KIND_Integer
    lsrs r3, \value, #1
    bcc .Lknown\@
    cmp \value, SIZE
    bhs .Lelsewhere\@
    movs r2, #KIND_Pair
    lsrs r3, \value, #2
    bcc .Lknown\@
    FOLLOW \value, r2
    ldr r2, [r2]
    lsrs r2, #1
    b .Lnibble\@
.Lelsewhere\@:
    lsrs r3, \value, #28
    movs r2, #KIND_Character
    cmp r3, #CHARACTER >> 28
    beq .Lknown\@
    movs r2, #KIND_Special
    cmp r3, #FALSE >> 28
    beq .Lknown\@
    IN_IMAGE \value, 0, 9f, r2
    ldrb r2, [r2]
    cmp r2, #FIRST_TAG
    bhs .Lnibble\@
    movs r2, #KIND_Procedure
.Lnibble\@:
    movs r3, #15
    ands r2, r3
.Lknown\@:
.endm

@ Makes the accumulator the character whose code is the small integer in it.
.macro TO_CHARACTER
    ldr r3, =CHARACTER
    adds ACC, r3
.endm

@ Puts in r2 the code of the character in the accumulator, as a small integer.
.macro CHARACTER_CODE
    ldr r2, =CHARACTER
    eors r2, ACC
    NEED_SMALL r2
    lsrs r3, r2, #28
    bne 9f
.endm

@ Leaves the byte, undoubled, in r3.
.macro NEED_BYTE
    NEED_SMALL ACC
    cmp r3, #255
    bhi 9f
.endm

@ Completes an instruction whose value is whether the flags say equal.
.macro GIVE_EQUAL popped, length=1
    ldr ACC, =FALSE
    bne .Lfalse\@
    adds ACC, #TRUE - FALSE
.Lfalse\@:
    POP_SLOTS \popped
    DONE \length
.endm
