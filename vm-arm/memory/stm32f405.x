/* Sector 0 holds the vectors, 1 and 2 the settings, 3 and 4 the code, and 5 and 6 the program
   store: see src/stm32f405/mod.rs. */
MEMORY {
  FLASH : ORIGIN = 0x08000000, LENGTH = 128K
  RAM : ORIGIN = 0x20000000, LENGTH = 128K
}

_stext = ORIGIN(FLASH) + 48K;

ASSERT(_stack_start - __sheap >= 12K, "too little RAM is left for the stack");
