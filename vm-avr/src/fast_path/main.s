; The AVR fast path: the common cases of the hot instructions, with the machine kept in registers.
;
; A handler changes nothing until all its checks have passed. If one fails it "declines": it backs
; up to the instruction's first byte. wide.s then tries it with boxed numbers, or else leaves, and
; vm-core runs that instruction.
;
; One set of handlers serves code that was copied to RAM and code that is read in place from the
; EEPROM. Each way has its own table of jumps, and its own few instructions that fetch a handler's
; operands. The T flag is set while reading in place.
;
; What must stay true, whatever the bytes are:
;   - Y is between the arena's start and BASE. vm-core keeps GUARD words above BASE, so a slot below
;     GUARD needs no check.
;   - A pointer made from a value is at most LOW before it is used, give or take a short offset.
;   - X is below END after every jump and every refill of COUNT. In between it can run on for
;     3 * CHUNK bytes at most, which in RAM mod.rs makes sure is inside the arena. In place, invalid
;     code may read other bytes of its storage as code, which is no worse than any other bytes.
;
; table.s comes from xtask/src/avr/fast_path.rs, and has the instruction table's numbers.

.include "table.s"
.include "machine.s"

; A table of jumps must start on a multiple of 512 bytes, and `rjmp` reaches 4 KB. So the tables and
; the shared code stand in the middle, after as much as fills the flash from the interrupt vectors on.
TABLES = 0xc00
HAS_ROOM = VECTOR_BYTES < 128

.section .progmem.gcc_fast_path_0, "ax", @progbits
.global smidge_fast_path_start
smidge_fast_path_start:
.subsection HANDLERS
.include "objects.s"
.include "arrays.s"
.include "numbers.s"
.if HAS_ROOM
    .include "pins.s"
.endif
.include "values.s"
.include "budget.s"
.include "dispatch.s"

.section .progmem.gcc_fast_path_1, "ax", @progbits
.subsection HANDLERS
.if !HAS_ROOM
    .include "pins.s"
.endif
.include "calls.s"
.include "slots.s"
.include "jumps.s"
.include "entry.s"
.include "collector.s"
.include "wide.s"
.include "boxes.s"
.include "integers.s"
.global smidge_fast_path_end
smidge_fast_path_end:

.macro ENTRY family, handler, way, variant
    .ifdef \handler\()_\way
        rjmp \handler\()_\way
    .else
        .ifdef \family\()_\way
            rjmp \family\()_\way
        .else
            rjmp decline_1
        .endif
    .endif
.endm

.section .progmem.gcc_fast_path_0
.subsection HANDLERS
.org TABLES - VECTOR_BYTES
copied_table:
    EACH_OPCODE ENTRY, copied
in_place_table:
    EACH_OPCODE ENTRY, in_place
