@ The way in and out, and the table of handlers.

@ Offsets in `Machine`, which is all words and opens with ACC, CODE, TOP and FUEL.
.set FIELD_LOW, 16
.set FIELD_GLOBALS, 40

.global smidge_fast_path
.thumb_func
smidge_fast_path:
    push {{r4-r7, lr}}
    mov r4, r8
    mov r5, r9
    mov r6, r10
    mov r7, r11
    push {{r0, r4-r7}}
    ldr r1, =.Lexit + 1
    ldr r2, [r0, #FIELD_GLOBALS]
    ldr r3, [r0, #FIELD_GLOBALS + 4]
    push {{r1-r3}}
    .set field, FIELD_LOW
    .irp register, LOW, BASE, ORIGIN, ARENA, SIZE, LENGTH
        ldr r1, [r0, #field]
        mov \register, r1
        .set field, field + 4
    .endr
    ldr TABLE, =.Ltable
    ldm r0, {{r0, r4, r5, r7}}
    DISPATCH

.Lexit:
    add sp, #MACHINE
    pop {{r1}}
    stm r1!, {{r0, r4, r5, r7}}
    mov r2, LOW
    str r2, [r1]
    pop {{r4-r7}}
    mov r8, r4
    mov r9, r5
    mov r10, r6
    mov r11, r7
    pop {{r4-r7, pc}}
    .ltorg

@ Gives every opcode before `opcode` that has no handler to the VM.
.set filled, 0
.macro FILL_TO opcode
    .rept \opcode - filled
        .word .Lexit + 1
    .endr
    .set filled, \opcode
.endm

@ The entries of a family. Families must come in the order of their opcodes.
.macro ENTRIES family
    FILL_TO OPCODE_\family
    .irp position, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
        .if \position < COUNT_\family
            .word .L\family\()_\position + 1
        .endif
    .endr
    .set filled, filled + COUNT_\family
.endm

.balign 4
.Ltable:
