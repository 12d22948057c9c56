/* Twice the number of the pins that the fast path works itself. SmidgeArduino.cpp sets it. */
.section .bss.smidge_direct_pins, "aw", @nobits
.globl smidge_direct_pins
smidge_direct_pins:
    .zero 1
.global __do_clear_bss
