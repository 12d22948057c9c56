@ Vectors, strings and bytevectors. `kind` is the opcode's position in its family.

@ Points r1 8 below item r2 of the array r1 in the heap. Its length is not trusted: the item's own
@ position is checked too.
.macro ITEM kind
    NEED_OBJECT_TAG r1
    NEED_SMALL r2
    .if \kind == KIND_Bytevector
        lsrs r3, #1
        adds r3, r1
    .else
        adds r3, r1, r2
    .endif
    bcs 9f
    cmp r3, SIZE
    bhs 9f
    lsls r1, #1
    add r1, ARENA
    ldr r3, [r1, #4]
    cmp r2, r3
    bhs 9f
    ldr r3, [r1]
    .if \kind == KIND_Bytevector
        lsrs r2, #1
    .else
        lsls r2, #1
    .endif
    adds r1, r2
    NEED r3, (HEADER+2*\kind), r2
.endm

@ Makes r1, a short string or bytevector in the image, the address of its tag, and r2 its length.
.macro CONSTANT_BYTES kind
    IN_IMAGE 9f
    mov r3, ORIGIN
    adds r3, r1
    ldrb r2, [r3]
    .if \kind == KIND_String
        cmp r2, #TAG_Latin
    .else
        cmp r2, #TAG_Bytevector
    .endif
    bne 9f
    ldrb r2, [r3, #1]
    cmp r2, #0x80
    bhs 9f
.endm

@ Completes an instruction that gives the item, at the index in the accumulator, of the array r1.
.macro GET kind, popped, length
    .if \kind != KIND_Vector
        cmp r1, #0
        blt 2f
    .endif
    movs r2, ACC
    ITEM \kind
    .if \kind == KIND_Bytevector
        ldrb ACC, [r1, #8]
        lsls ACC, #1
    .else
        ldr ACC, [r1, #8]
    .endif
1:  POP_SLOTS \popped
    NEXT \length
    .if \kind != KIND_Vector
2:      CONSTANT_BYTES \kind
        NEED_SMALL ACC
        cmp r3, r2
        bhs 9f
        adds r1, r3
        cmp r1, LENGTH
        bhs 9f
        add r1, ORIGIN
        ldrb ACC, [r1, #2]
        lsls ACC, #1
        .if \kind == KIND_String
            TO_CHARACTER ACC
        .endif
        b 1b
    .endif
.endm

.macro REF kind
    PEEK r1
    GET \kind, 1, 1
    END
.endm
FAMILY Ref, REF

.macro REF_PLACE kind
    READ_PLACE
    GET \kind, 0, 2
    END_PLACE
.endm
FAMILY RefPlace, REF_PLACE

@ Stores the accumulator as item r2 of the array r1.
.macro PUT kind
    ITEM \kind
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
    movs r1, #8
    NEED_DEPTH r1
    ldr r1, [TOP, #4]
    ldr r2, [TOP]
    PUT \kind
    POP_SLOTS 2
    DONE 1
.endm
FAMILY Set, SET_ITEM

.macro SET_AT kind
    READ_PLACE
    READ_PLACE r2, 2
    PUT \kind
    NEXT 3
    GLOBAL_PLACE ldr, r2, r2, 2
    END_PLACE
.endm
FAMILY SetAt, SET_AT

.macro ARRAY_LENGTH kind
    .if \kind != KIND_Vector
        movs r1, ACC
        bmi 2f
    .endif
    NEED_OBJECT_TAG ACC
    IN_HEAP ACC
    ldr r3, [r1]
    NEED r3, (HEADER+2*\kind), r2
    ldr ACC, [r1, #4]
1:  NEXT 1
    .if \kind != KIND_Vector
2:      CONSTANT_BYTES \kind
        lsls ACC, r2, #1
        b 1b
    .endif
    END
.endm
FAMILY Length, ARRAY_LENGTH
