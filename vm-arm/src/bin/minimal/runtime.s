@ The vectors, and the routines that compiled code calls. Rust's own are fast and ten times the size.

.pushsection .vectors, "a"
    @ The stack's top and reset, then NMI and hard fault. No other exception is ever enabled.
    .word _stack_start, reset, halt, halt
.popsection

.macro RUNTIME_ROUTINE name
.global \name
.thumb_func
\name:
.endm

.pushsection .text.runtime, "ax"

@ Copies r2 bytes from r1 to r0.
RUNTIME_ROUTINE __aeabi_memcpy
RUNTIME_ROUTINE __aeabi_memcpy4
    subs r2, #1
    bcc 1f
    ldrb r3, [r1, r2]
    strb r3, [r0, r2]
    b __aeabi_memcpy
1:  bx lr

@ Clears r1 bytes at r0.
RUNTIME_ROUTINE __aeabi_memclr
RUNTIME_ROUTINE __aeabi_memclr4
    movs r2, #0
1:  subs r1, #1
    bcc 2f
    strb r2, [r0, r1]
    b 1b
2:  bx lr

@ Divides r0 by r1, which the VM keeps at most 2^31, leaving the quotient in r0 and the remainder in r1.
RUNTIME_ROUTINE __aeabi_uidiv
RUNTIME_ROUTINE __aeabi_uidivmod
    movs r2, #0
    movs r3, #32
1:  lsls r0, #1
    adcs r2, r2
    cmp r2, r1
    bcc 2f
    subs r2, r1
    adds r0, #1
2:  subs r3, #1
    bne 1b
    movs r1, r2
    bx lr

RUNTIME_ROUTINE halt
    b halt

.popsection
