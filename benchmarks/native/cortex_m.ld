/* Both boards have flash at 0, and at least 16 KB of RAM. */
ENTRY(reset)
SECTIONS {
  .text 0 : { KEEP(*(.vectors)) *(.text*) *(.rodata*) *(.ARM.exidx*) . = ALIGN(8); }
  .data 0x20000000 : AT(SIZEOF(.text)) { data_start = .; *(.data*) data_end = .; }
  .bss (NOLOAD) : { *(.bss*) *(COMMON) }
  data_image = LOADADDR(.data);
  stack_top = 0x20004000;
}
