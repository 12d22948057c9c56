@ Registers and SVCs, which `call_host` in run.rs does without the rest of the VM.

.macro HOST_CALL family, pushes
    HANDLER \family
    movs r1, #4 * (RESERVE - 2)
    add r1, LOW
    cmp TOP, r1
    blo 9f
    ldr r2, [sp, #MACHINE]
    ldr r3, [r2, #FIELD_CALL_HOST]
    cmp r3, #0
    beq 9f
    .if \pushes
        subs TOP, #4
        str ACC, [TOP]
    .endif
    movs r1, #ACTION_\family
    bl smidge_thumb_host
    END
.endm

HOST_CALL GetRegister, 0
HOST_CALL SetRegister, 1
HOST_CALL Service, 1

@ Calls r3 with `Machine`, which is in r2, the action in r1, and the instruction's operand.
ROUTINE host
    str ACC, [r2]
    movs r0, r2
    adds r2, #8
    stm r2!, {{r5, r7}}
    mov r5, LOW
    str r5, [r2]
    ldrb r2, [CODE, #1]
    movs r5, r0
    blx r3
    movs r1, r0
    ldr r2, [r5, #FIELD_LOW]
    mov LOW, r2
    ldr r2, [r5, #FIELD_SIZE]
    mov SIZE, r2
    RESTORE_EDGE
    ldm r5, {{r0, r2, r5, r7}}
    cmp r1, #0
    beq 9f
    DONE 2, HOST_PRICE
