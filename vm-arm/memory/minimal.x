/* A micro:bit with no run time: nothing in RAM has an initial value. */
MEMORY {
  FLASH : ORIGIN = 0x00000000, LENGTH = 120K
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(reset)
_stack_start = ORIGIN(RAM) + LENGTH(RAM);

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text .text.* .rodata .rodata.*) } > FLASH
  .statics : { *(.data .data.* .bss .bss.*) } > RAM
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*) }
}

ASSERT(SIZEOF(.statics) == 0, "nothing would give a static its initial value");
