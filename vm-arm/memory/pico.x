/* The first 256 KB of the flash. The program store and the settings follow: see src/pico/flash.rs. */
MEMORY {
  BOOT2 : ORIGIN = 0x10000000, LENGTH = 256
  FLASH : ORIGIN = 0x10000100, LENGTH = 256K - 256
  RAM : ORIGIN = 0x20000000, LENGTH = 256K
}

/* The boot ROM runs this second-stage boot loader, which makes the flash readable as memory. */
EXTERN(SMIDGE_BOOT2)
SECTIONS {
  .boot2 ORIGIN(BOOT2) : { KEEP(*(.boot2)) } > BOOT2
} INSERT BEFORE .text;

ASSERT(SIZEOF(.boot2) == 256, "the second-stage boot loader is missing");
ASSERT(_stack_start - __sheap >= 16K, "too little RAM is left for the stack");
