#include "workload.h"

static uint8_t front[64] = {[20] = 1, [21] = 1, [27] = 1, [28] = 1, [36] = 1}, back[64];
static int total;

static int lit(const uint8_t *cells, int x, int y) { return cells[8 * (y & 7) + (x & 7)]; }

static void breed(const uint8_t *old, uint8_t *young) {
  for (int y = 0; y < 8; y++) {
    for (int x = 0; x < 8; x++) {
      int count = -lit(old, x, y);
      for (int row = y - 1; row <= y + 1; row++) count += lit(old, x - 1, row) + lit(old, x, row) + lit(old, x + 1, row);
      total += young[8 * y + x] = count == 3 || (count == 2 && lit(old, x, y));
    }
  }
}

long workload(void) {
  for (int n = 0, count = opaque(4); n < count; n++) breed(front, back), breed(back, front);
  return total;
}
