#include "workload.h"

static uint8_t frame[128];

static void flip(int x, int y) { frame[x + 16 + 32 * ((y + 16) >> 3)] ^= 1 << (y & 7); }

static void circle(int radius) {
  for (int x = radius, y = 0, slack = 1 - radius; x >= y; y++) {
    flip(x, y), flip(-y, x), flip(-x, -y), flip(y, -x);
    if (slack < 0) slack += y + y + 3;
    else slack += 2 * (y - x--) + 5;
  }
}

long workload(void) {
  int sum = 0;
  for (int n = 0, count = opaque(80); n < count; n++) circle(1 + n % 15);
  for (int i = 0; i < 128; i++) sum += frame[i];
  return sum;
}
