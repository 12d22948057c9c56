/* The micro:bit's side of a twin. */
#include "cortex_m.h"

#define UART(offset) (*(volatile unsigned *)(0x40002000 + (offset)))
#define GPIO(offset) (*(volatile unsigned *)(0x50000000 + (offset)))
enum { START_SENDING = 0x008, SENT = 0x11c, ENABLE = 0x500, OUTPUT = 0x51c };
enum { SET = 0x508, CLEAR = 0x50c };

static void start(void) {
  UART(ENABLE) = 4;
  UART(START_SENDING) = 1;
}

static void send(char byte) {
  UART(OUTPUT) = byte;
  while (!UART(SENT)) {}
  UART(SENT) = 0;
}

void digital_write(uint8_t pin, uint8_t level) {
  static const uint8_t lines[] = {3, 2, 1, 4, 5, 17, 12, 11, 18, 10, 6, 26, 20, 23, 22, 21, 16};
  if (pin < sizeof lines) GPIO(level ? SET : CLEAR) = 1u << lines[pin];
}
