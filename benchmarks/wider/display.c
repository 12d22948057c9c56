#include "workload.h"

static const uint8_t segments[] = {0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f};

static int lit(uint8_t pattern) { return pattern ? 1 + lit(pattern & (pattern - 1)) : 0; }

long workload(void) {
  int total = 0;
  for (int reading = 0; reading < 1024; reading++) {
    for (int rest = reading * 5000L / 1023; rest > 0; rest /= 10) total += lit(segments[rest % 10]);
  }
  return total;
}
