; The AVR fast path: the common cases of the hot instructions, with the machine kept in registers.
;
; A handler changes nothing until all its checks have passed. If one fails it "declines": it backs
; up to the instruction's first byte and leaves, and vm-core runs that instruction. Arithmetic
; "widens" instead: it backs up likewise, and wide.s tries it with numbers of 32 bits.
;
; One set of handlers serves code that was copied to RAM and code that is read in place, from the
; EEPROM, flash or elsewhere. Each way has its own table of jumps, and its own few instructions that
; fetch a handler's operands. The T flag is set while reading in place. With ONLY_FLASH there is
; no copy and no second way: the first way reads the flash.
;
; What must stay true, whatever the bytes are:
;   - Y is between the arena's start and BASE. vm-core keeps GUARD words above BASE, so a slot below
;     GUARD needs no check.
;   - A pointer made from a value is at most LOW before it is used, give or take a short offset.
;   - X is below END after every jump and every refill of COUNT. In between it can run on for
;     3 * CHUNK bytes at most, which in RAM mod.rs makes sure is inside the arena. In place, invalid
;     code may read other bytes of its storage as code, which is no worse than any other bytes.
;
; generate/assembly.rs supplies the tables' numbers. Whoever assembles this first defines:
;   SMIDGE_PART_PAIRS and so on    which parts the firmware has; the others get no handlers
;   READS_EEPROM, READS_FLASH, READS_ELSEWHERE    where an image can lie
;   ONLY_FLASH    whether it is always run from flash
;   DIRECT_PINS_0 to DIRECT_PINS_2    32 bits each, for the pins that pins.s may work
;   PINS_VARY    whether only those below half of the byte smidge_direct_pins are among them
;   VECTOR_BYTES, SMIDGE_WIDE_RETURN    the chip's interrupt vectors and return addresses

.include "machine.s"

HAS_DIRECT_PINS = SMIDGE_PART_PINS && (DIRECT_PINS_0 | DIRECT_PINS_1 | DIRECT_PINS_2)
HAS_HEAP = SMIDGE_PART_PAIRS | SMIDGE_PART_CLOSURES | SMIDGE_PART_VECTORS | SMIDGE_PART_INT32
; Rust firmware has the fast path without naming it as a part, and then has all of it.
HAS_WIDE = SMIDGE_PART_INT32 && (SMIDGE_PART_FAST_NUMBERS || !SMIDGE_PART_FAST_PATH)

; A table of jumps must start on a multiple of 512 bytes, and `rjmp` reaches 4 KB. So the tables stand
; in the middle. Before them, from the interrupt vectors on, comes what every firmware has; so no
; choice of parts leaves a gap there.
TABLES = 0xc00
HAS_FEW_VECTORS = VECTOR_BYTES < 128
HAS_ONE_STORAGE = READS_EEPROM + READS_FLASH == 1 && !READS_ELSEWHERE

; A few small files go before the tables if there is room for them there, and otherwise after.
SLIDE_IS_FIRST = HAS_FEW_VECTORS || HAS_ONE_STORAGE
PINS_ARE_FIRST = HAS_FEW_VECTORS && HAS_ONE_STORAGE

; wide.s has a table of its own. GNU's assembler cannot skip these macros, so they stand here.
.macro WIDE_ENTRY family, handler, wanted, variant
    .if (\wanted == 0 && row >= 256 - TURN) || (\wanted == 1 && row < OPCODE_Compare)
        .ifdef \family\()_wide
            rjmp \family\()_wide
        .else
            rjmp not_wide
        .endif
    .endif
    row = row + 1
.endm

.macro WIDE_TABLE
wide_table:
    row = 0
    EACH_OPCODE WIDE_ENTRY, 0
    row = 0
    EACH_OPCODE WIDE_ENTRY, 1
.endm

ENTER_HALF 0
smidge_fast_path_start:
.subsection HANDLERS
.include "slots.s"
.include "jumps.s"
.include "calls.s"
.if SLIDE_IS_FIRST
    .include "slide.s"
.endif
.if HAS_DIRECT_PINS && PINS_ARE_FIRST
    .include "pins.s"
.endif
.include "host.s"
.include "budget.s"
.include "dispatch.s"
.popsection

ENTER_HALF 1
.include "exits.s"
.subsection HANDLERS
.if READS_ELSEWHERE
go_to_reader:
    jmp call_reader
.endif
.if !SLIDE_IS_FIRST
    .include "slide.s"
.endif
.include "tests.s"
.if HAS_DIRECT_PINS && !PINS_ARE_FIRST
    .include "pins.s"
.endif
.if SMIDGE_PART_PAIRS
    .include "pairs.s"
.endif
.include "places.s"
.include "values.s"
.include "numbers.s"
.include "products.s"
.if SMIDGE_PART_CLOSURES
    .include "procedures.s"
.endif
.include "objects.s"
.if SMIDGE_PART_VECTORS
    .include "arrays.s"
.endif
.subsection DISTANT
.include "entry.s"
.if HAS_HEAP
    .include "collector.s"
.endif
.if HAS_WIDE
    .include "wide.s"
    .include "boxes.s"
    .if SMIDGE_PART_FLOATS
        .include "floats.s"
    .endif
    WIDE_TABLE
.endif
.include "integers.s"
.if SMIDGE_PART_INT64
    .include "longs.s"
.endif
.if HAS_DIRECT_PINS
    PIN_TABLES
.endif
; These two never run. They make the link fail if the tables are not where they must be.
    adiw ACC, copied_table - TABLES
    adiw ACC, copied_table - TABLES + 63
smidge_fast_path_end:
.popsection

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

ENTER_HALF 0
.subsection HANDLERS
before_tables:
.fill TABLES - VECTOR_BYTES - (before_tables - smidge_fast_path_start), 1, 0
copied_table:
    EACH_OPCODE ENTRY, copied
.if !ONLY_FLASH
in_place_table:
    EACH_OPCODE ENTRY, in_place
.endif
.popsection
