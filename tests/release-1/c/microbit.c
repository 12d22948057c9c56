/* The oven's start-up, clock and console on a micro:bit (nRF51822), with no C library. */
#include "oven.h"

#define UART(offset) (*(volatile uint32_t *)(0x40002000 + (offset)))
#define TIMER(offset) (*(volatile uint32_t *)(0x40008000 + (offset)))
enum { STARTTX = 0x008, TXDRDY = 0x11c, ENABLE = 0x500, PSELTXD = 0x50c, TXD = 0x51c, BAUD = 0x524 };
enum { START = 0x000, CAPTURE = 0x040, BITMODE = 0x508, PRESCALER = 0x510, CC = 0x540 };

/* From microbit.ld. */
extern uint32_t data_in_flash[], data_start[], data_end[], bss_end[], stack_top[];
int main(void);

uint32_t clock_milliseconds(void) {
  static uint32_t milliseconds, counted;
  TIMER(CAPTURE) = 1;
  for (; TIMER(CC) - counted >= 1000; counted += 1000) milliseconds++;
  return milliseconds;
}

bool console_write(uint8_t byte) {
  static bool sending;
  if (sending && !UART(TXDRDY)) return false;
  UART(TXDRDY) = 0;
  UART(TXD) = byte;
  return sending = true;
}

void reset(void) {
  for (volatile uint32_t *word = data_start; word < bss_end; word++)
    *word = word < data_end ? data_in_flash[word - data_start] : 0;
  UART(PSELTXD) = 24;
  UART(BAUD) = 0x01d7e000; /* 115200 */
  UART(ENABLE) = 4;
  UART(STARTTX) = 1;
  TIMER(BITMODE) = 3;   /* 32 bits */
  TIMER(PRESCALER) = 4; /* 1 MHz */
  TIMER(START) = 1;
  main();
  for (;;) __asm__("wfi");
}

__attribute__((section(".vectors"), used)) static const struct {
  uint32_t *stack;
  void (*reset)(void);
} vectors = {stack_top, reset};
