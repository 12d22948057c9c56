/* What rustc expects of a C library, for a firmware that has none. One that has, keeps its own. */
.syntax unified
.thumb

.macro SMIDGE_ROUTINE names:vararg
    .irp name, \names
        .weak \name
        .thumb_func
\name:
    .endr
.endm

.section .text.smidge_copy, "ax", %progbits
SMIDGE_ROUTINE __aeabi_memcpy, __aeabi_memcpy4, __aeabi_memcpy8
    b 2f
1:  ldrb r3, [r1, r2]
    strb r3, [r0, r2]
2:  subs r2, #1
    bcs 1b
    bx lr

.section .text.smidge_fill, "ax", %progbits
SMIDGE_ROUTINE __aeabi_memclr, __aeabi_memclr4, __aeabi_memclr8
    movs r2, #0
SMIDGE_ROUTINE __aeabi_memset, __aeabi_memset4, __aeabi_memset8
    b 2f
1:  strb r2, [r0, r1]
2:  subs r1, #1
    bcs 1b
    bx lr
