@ Pairs, closures, records and the tests of values.

.macro CONS car, cdr
    NEED_ROOM
    NEXT_CELL
    str \car, [r2]
    str \cdr, [r2, #4]
    REFER 1
    TAKE_CELL
.endm

HANDLER Cons
    PEEK r1
    CONS r1, ACC
    POP_SLOTS 1
    DONE 1

HANDLER ConsPlace
    PLACE
    CONS ACC, r1
    NEXT 2
    OTHER_PLACE
    END

.macro PAIR value, else
    cmp \value, SIZE
    bhs \else
    subs r3, \value, #1
    lsls r3, #30
    bne 9f
    FOLLOW \value
.endm

@ Loads the car or cdr of `value`, a pair in the image, and goes to 1b.
.macro CONSTANT_PART value, part
2:  IN_IMAGE \value
    ldrb r2, [r1]
    cmp r2, #TAG_Pair
    bne 9f
    adds r1, #1
    movs r2, #\part
    bl smidge_thumb_reference
    b 1b
.endm

.macro PART part
    PAIR ACC, 2f
    ldr ACC, [r1, #4 + 4 * \part]
1:  NEXT 1
    CONSTANT_PART ACC, \part
    END
.endm
FAMILY Part, PART

.macro ADVANCE slot
    ldr r1, [TOP, #4 * \slot]
    PAIR r1, 2f
    ldr ACC, [r1, #8]
1:  str ACC, [TOP, #4 * \slot]
    NEXT 1
    CONSTANT_PART r1, 1
    END
.endm
FAMILY AdvanceSlot, ADVANCE

.macro SET_PART part
    PEEK r1
    PAIR r1, 9f
    str ACC, [r1, #4 + 4 * \part]
    POP_SLOTS 1
    DONE 1, STORE_PRICE
.endm
FAMILY SetPart, SET_PART

@ There must be a few fields at most, a slot for all but the last, and room for the most.
.macro NEED_FIELDS
    ldrb r3, [CODE, #1]
    subs r3, #1
    cmp r3, #FEW
    bhs 9f
    lsls r3, #2
    NEED_DEPTH r3
    movs r3, #4 * (FEW + 1)
    add r3, LOW
    cmp TOP, r3
    blo 9f
.endm

@ Makes the accumulator the object in the heap's next cells, which ends at r3.
.macro TAKE_OBJECT
    NEXT_CELL
    subs r1, r3, r2
    adds r1, #4
    lsrs r1, #3
    lsls r1, #3
    add LOW, r1
    REFER 3
.endm

@ Completes an object whose r3 fields start at r2, from the slots and the accumulator. The word after
@ the last field is zero, in case it is the rest of a cell.
.macro FILL_FIELDS
    WORD_AT r3, r2
    movs r1, #0
    str r1, [r3]
    subs r1, r3, #4
    b 4f
3:  ldm TOP!, {{r0}}
4:  str ACC, [r1]
    subs r1, #4
    cmp r1, r2
    bhs 3b
    TAKE_OBJECT
    NEXT 0, LONG_PRICE
.endm

HANDLER Closure
    NEED_FIELDS
    ADDRESS 2
    push {{r2}}
    NEXT_CELL
    ldr r3, =CONSTANT
    lsls r1, #1
    adds r1, r3
    str r1, [r2, #4]
    ldrb r3, [CODE, #1]
    ldr CODE, =HEADER + 2 * (16 + KIND_Procedure)
    lsls r1, r3, #5
    adds r1, CODE
    str r1, [r2]
    pop {{r4}}
    adds r2, #8
    FILL_FIELDS
    END

HANDLER Pack
    NEED_FIELDS
    NEXT_CELL
    ldrb r3, [CODE, #1]
    ldrb r1, [CODE, #2]
    cmp r1, #KIND_Vector
    beq 1f
    cmp r1, #KIND_Record
    bne 9f
    ldr r1, =HEADER + 2 * KIND_Record
    lsls r3, #5
    adds r1, r3
    lsrs r3, #5
    b 2f
1:  ldr r1, =HEADER + 2 * KIND_Vector
    stm r2!, {{r1}}
    lsls r1, r3, #1
2:  stm r2!, {{r1}}
    adds CODE, #3
    FILL_FIELDS
    END

@ The low half of a header is its count times 32, and then its kind. A record's, less this and 32
@ times the number of a field that it has, is a multiple of 32 and not negative.
.set ONE_FIELD, 32 + 1 + 2 * KIND_Record

@ Goes on if the object at r1 is a record with the field that r2 has been lessened for, and to `else`
@ if it is of another kind.
.macro NEED_RECORD else
    blt 9f
    lsls r3, r2, #27
    bne \else
.endm

@ For that other kind: it must be a closure with the field, whose code comes first. Goes to 1b.
.macro OR_CLOSURE
2:  subs r2, #32 - 2 * (KIND_Record - KIND_Procedure)
    NEED_RECORD 9f
    adds r1, #4
    b 1b
.endm

.macro FIELD field
    OBJECT ACC
    ldrh r2, [r1]
    subs r2, #ONE_FIELD + 32 * \field
    NEED_RECORD 2f
1:  ldr ACC, [r1, #4 + 4 * \field]
    NEXT 1
    OR_CLOSURE
    END
.endm
FAMILY Field, FIELD

@ The same for the field that byte `at` names. It leaves r1 4 below that field, in the arena.
.macro NAMED_FIELD value, at, else
    OBJECT \value
    ldrh r2, [r1]
    ldrb r3, [CODE, #\at]
    lsls r3, #5
    subs r2, r3
    lsrs r3, #3
    adds r1, r3
    cmp r1, GLOBALS
    bhs 9f
    subs r2, #ONE_FIELD
    NEED_RECORD \else
.endm

HANDLER FieldFar
    NAMED_FIELD ACC, 1, 2f
1:  ldr ACC, [r1, #4]
    NEXT 2
    OR_CLOSURE
    END

HANDLER SetField
    PEEK r1
    NAMED_FIELD r1, 1, 2f
1:  str ACC, [r1, #4]
    POP_SLOTS 1
    NEXT 2, STORE_PRICE
    OR_CLOSURE
    END

HANDLER SetFieldAt
    PLACE
    NAMED_FIELD r1, 2, 2f
1:  str ACC, [r1, #4]
    NEXT 3, STORE_PRICE
    OR_CLOSURE
    OTHER_PLACE
    END

@ Points r1 4 below the field that the instruction names, of the record r1, and puts its type in r2.
.macro RECORD_FIELD
    OBJECT r1
    ldrh r2, [r1]
    ldrb r3, [CODE, #1]
    lsls r3, #5
    subs r2, r3
    subs r2, #ONE_FIELD
    blt 9f
    lsls r2, #27
    bne 9f
    ldr r2, [r1, #4]
    lsrs r3, #3
    adds r1, r3
    cmp r1, GLOBALS
    bhs 9f
.endm

HANDLER RecordRef
    PEEK r1
    RECORD_FIELD
    cmp r2, ACC
    bne 9f
    ldr ACC, [r1, #4]
    POP_SLOTS 1
    DONE 2

HANDLER RecordSet
    movs r1, #8
    NEED_DEPTH r1
    ldr r1, [TOP, #4]
    RECORD_FIELD
    ldr r3, [TOP]
    cmp r2, r3
    bne 9f
    str ACC, [r1, #4]
    POP_SLOTS 2
    DONE 2, STORE_PRICE

HANDLER IsRecord
    PEEK r1
    KIND_OF r1
    cmp r2, #KIND_Record
    bne 1f
    IN_HEAP r1
    ldr r1, [r1, #4]
    cmp r1, ACC
1:  GIVE_EQUAL 1

HANDLER Is
    KIND_OF ACC
    ldrb r1, [CODE, #1]
    cmp r1, r2
    GIVE_EQUAL 0, 2

HANDLER Not
    ldr r1, =FALSE
    cmp ACC, r1
    GIVE_EQUAL 0

@ Two different words are different values, unless they are boxes.
HANDLER Eqv
    PEEK r1
    cmp r1, ACC
    beq 2f
    lsrs r3, ACC, #1
    bcc 1f
    lsrs r3, ACC, #29
    cmp r3, #CHARACTER >> 29
    beq 1f
    KIND_OF ACC
    subs r2, #KIND_Integer
    cmp r2, #KIND_Character - KIND_Integer
    bls 9f
1:  cmp r1, ACC
2:  GIVE_EQUAL 1

HANDLER CharToInteger
    CHARACTER_CODE
    movs ACC, r2
    DONE 1

HANDLER IntegerToChar
    NEED_BYTE
    TO_CHARACTER
    DONE 1
