@ Vectors, strings and bytevectors. `kind` is the opcode's position in its family.

@ Declines unless the header at r1 is that of such an array.
.macro NEED_ARRAY kind
    ldrb r3, [r1]
    cmp r3, #1 + 2 * \kind
    bne 9f
.endm

@ Points r1 8 below item `index` of the array r1, or goes to `else` if that is not in the heap. Its
@ length is not trusted: the item's own position is checked too.
.macro ITEM kind, index, else=9f
    NEED_OBJECT_TAG r1, \else
    .if \kind == KIND_Bytevector
        lsrs r2, \index, #1
        bcs 9f
        lsrs r3, r2, #1
        adds r3, r1
    .else
        NEED_SMALL \index
        adds r3, r1, \index
    .endif
    bcs \else
    cmp r3, SIZE
    bhs \else
    FOLLOW r1
    NEED_ARRAY \kind
    ldr r3, [r1, #4]
    .if \kind == KIND_Bytevector
        lsrs r3, #1
        cmp r2, r3
        bhs 9f
        adds r1, r2
    .else
        cmp \index, r3
        bhs 9f
        .if THUMB_2
            add r1, r1, \index, lsl #1
        .else
            lsls r2, \index, #1
            adds r1, r2
        .endif
    .endif
.endm

@ Points r1 2 below the items of `value`, an array in the image, and puts its length in r2.
.macro CONSTANT_ARRAY kind, value
    IN_IMAGE \value, 1
    ldrb r2, [r1]
    .if \kind == KIND_String
        cmp r2, #TAG_Latin
    .else
        cmp r2, #FIRST_TAG + \kind
    .endif
    bne 9f
    ldrb r2, [r1, #1]
    cmp r2, #0x80
    blo 3f
    cmp r3, r2
    ble 9f
    adds r1, #1
    ldrb r3, [r1, #1]
    subs r3, #1
    lsls r3, #7
    adds r2, r3
    lsrs r3, r2, #14
    bne 9f
3:
.endm

@ Completes an instruction that gives the item, at the index in the accumulator, of the array r1.
.macro GET kind, popped, length
    ITEM \kind, ACC, 2f
    .if \kind == KIND_Bytevector
        ldrb ACC, [r1, #8]
        lsls ACC, #1
    .else
        ldr ACC, [r1, #8]
    .endif
1:  POP_SLOTS \popped
    NEXT \length
2:  CONSTANT_ARRAY \kind, r1
    NEED_SMALL ACC
    cmp r3, r2
    bhs 9f
    adds r1, #2
    .if \kind == KIND_Vector
        movs r2, r3
        bl smidge_thumb_reference
    .else
        adds r1, r3
        ldr r3, [sp, #LENGTH]
        add r3, ORIGIN
        cmp r1, r3
        bhs 9f
        ldrb ACC, [r1]
        lsls ACC, #1
        .if \kind == KIND_String
            TO_CHARACTER
        .endif
    .endif
    b 1b
.endm

.macro REF kind
    PEEK r1
    GET \kind, 1, 1
    END
.endm
FAMILY Ref, REF

.macro REF_PLACE kind
    GLOBAL_OR_PLACE
    GET \kind, 0, 2
    OTHER_GLOBAL
    END
.endm
FAMILY RefPlace, REF_PLACE

@ Stores the accumulator as item r2 of the array r1.
.macro PUT kind
    ITEM \kind, r2
    .if \kind == KIND_Bytevector
        NEED_BYTE
        strb r3, [r1, #8]
    .else
        .if \kind == KIND_String
            CHARACTER_CODE
        .endif
        str ACC, [r1, #8]
    .endif
.endm

.macro SET_ITEM kind
    adds r1, TOP, #4
    cmp r1, GLOBALS
    bhs 9f
    ldr r1, [TOP, #4]
    ldr r2, [TOP]
    PUT \kind
    POP_SLOTS 2
    DONE 1, STORE_PRICE
.endm
FAMILY Set, SET_ITEM

.macro SET_AT kind
    GLOBAL_OR_PLACE
    PLACE ldr, r2, 2
    PUT \kind
    NEXT 3, STORE_PRICE
    OTHER_GLOBAL
    OTHER_PLACE ldr, r2, 2
    END
.endm
FAMILY SetAt, SET_AT

.macro ARRAY_LENGTH kind
    IN_HEAP ACC, 2f
    NEED_OBJECT_TAG ACC
    NEED_ARRAY \kind
    ldr ACC, [r1, #4]
1:  NEXT 1
2:  CONSTANT_ARRAY \kind, ACC
    lsls ACC, r2, #1
    b 1b
    END
.endm
FAMILY Length, ARRAY_LENGTH

@ An array with no more items than this is made at once.
.set SHORT_ARRAY, 63

@ The word after the last item is zero, in case it is the rest of a cell.
.macro MAKE kind
    PEEK r1
    .if \kind == KIND_String
        CHARACTER_CODE
    .elseif \kind == KIND_Bytevector
        NEED_BYTE
    .endif
    NEED_SMALL r1
    cmp r3, #SHORT_ARRAY
    bhi 9f
    .if \kind == KIND_Bytevector
        adds r3, #3
        lsrs r3, #2
    .endif
    lsls r3, #2
    add r3, LOW
    adds r2, r3, #4
    cmp TOP, r2
    blo 9f
    POP_SLOTS 1
    subs FUEL, r1
    movs r2, #0
    str r2, [r3]
    .if \kind == KIND_Bytevector
        ldr r2, =0x01010101
        lsrs ACC, #1
        muls ACC, r2, ACC
    .endif
    NEXT_CELL
    str r1, [r2, #4]
    adds r2, #8
    b 2f
1:  stm r2!, {{r0}}
2:  cmp r2, r3
    blo 1b
    NEXT_CELL
    ldr r1, =HEADER + 2 * \kind
    str r1, [r2]
    TAKE_OBJECT
    DONE 1, LONG_PRICE
.endm
FAMILY Make, MAKE
