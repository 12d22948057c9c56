#include "workload.h"

enum { DATA = 4, CLOCK = 5, LATCH = 6 };
static int ones;

static void shift_out(uint8_t byte) {
  digital_write(LATCH, 0);
  for (uint8_t mask = 128; mask; mask >>= 1) {
    int one = (byte & mask) != 0;
    if (one) ones++;
    digital_write(DATA, one);
    digital_write(CLOCK, 1);
    digital_write(CLOCK, 0);
  }
  digital_write(LATCH, 1);
}

long workload(void) {
  for (int byte = 0; byte < 256; byte++) shift_out(byte);
  return ones;
}
