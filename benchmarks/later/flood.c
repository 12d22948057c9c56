#include "workload.h"

static uint8_t grid[64];

static int fill(int x, int y, uint8_t mark) {
  if (x < 0 || x > 7 || y < 0 || y > 7 || grid[x + 8 * y] >= mark) return 0;
  grid[x + 8 * y] = mark;
  return 1 + fill(x + 1, y, mark) + fill(x, y + 1, mark) + fill(x - 1, y, mark) + fill(x, y - 1, mark);
}

long workload(void) {
  int sum = 0;
  for (int i = 0; i < 8; i++) grid[3 + 8 * i] = grid[i + 32] = 255;
  for (int n = 0, count = opaque(64); n < count; n++) sum += fill(n & 7, n / 8, n + 1);
  return sum;
}
