/* A micro:bit. The second half of its flash is the program store: see src/pages.rs. */
MEMORY {
  FLASH : ORIGIN = 0x00000000, LENGTH = 128K
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
