/* Starts a micro:bit, prints "go", and then prints the workload's result. */
#include "workload.h"

#define UART(offset) (*(volatile unsigned *)(0x40002000 + (offset)))
enum { START_SENDING = 0x008, SENT = 0x11c, ENABLE = 0x500, OUTPUT = 0x51c };

static void send(char byte) {
  UART(OUTPUT) = byte;
  while (!UART(SENT)) {}
  UART(SENT) = 0;
}

static void send_decimal(unsigned number) {
  if (number >= 10) send_decimal(number / 10);
  send('0' + number % 10);
}

void reset(void) {
  UART(ENABLE) = 4;
  UART(START_SENDING) = 1;
  for (const char *text = "go\n"; *text; text++) send(*text);
  send_decimal(workload());
  send('\n');
  for (;;) {}
}

/* The stack's top and the first instruction. No workload relies on a static's initial value. */
__attribute__((section(".vectors"), used)) static void *const vectors[] = {(void *)0x20004000, reset};
