/* The rest of the flash holds the settings and the program store: see src/microbit/flash.rs. */
MEMORY {
  FLASH : ORIGIN = 0x00000000, LENGTH = 120K
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

ASSERT(_stack_start - __sheap >= 3K + 512, "too little RAM is left for the stack");
