@ The way in and out, and the check for code without a tail.

@ `Machine` opens with ACC, CODE, TOP and FUEL, and has the high registers in order from FIELD_LOW.
ROUTINE run
    push {{r4-r7, lr}}
    mov r4, r8
    mov r5, r9
    mov r6, r10
    mov r7, r11
    push {{r0, r4-r7}}
    ldr r1, =smidge_thumb_exit
    ldr r2, [r0, #FIELD_GLOBALS]
    ldr r3, [r0, #FIELD_GLOBAL_COUNT]
    push {{r1-r3}}
    .set field, FIELD_LOW
    .irp register, LOW, BASE, ORIGIN, ARENA, SIZE, LENGTH
        ldr r1, [r0, #field]
        mov \register, r1
        .set field, field + 4
    .endr
    ldr TABLE, [r0, #FIELD_TABLE]
    ldm r0, {{r0, r4, r5, r7}}
    DISPATCH
    .ltorg

ROUTINE exit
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

@ Stands in for every handler, and goes on to the real one, at offset r1 of its table.
ROUTINE check
    mov r2, ORIGIN
    subs r2, CODE, r2
    cmp r2, LENGTH
    bhs 9f
    ldr r2, [sp, #MACHINE]
    ldr r2, [r2, #FIELD_HANDLERS]
    ldr r2, [r2, r1]
    bx r2
    END

.section .rodata.smidge_thumb_checks, "a"
.balign 4
.global smidge_thumb_checks
smidge_thumb_checks:
    .rept 256
        .word smidge_thumb_check
    .endr
