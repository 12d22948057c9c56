#include "workload.h"

static uint8_t frame[128];

static void flip(int x, int y) { frame[x + y / 8 * 32] ^= 1 << y % 8; }

static void line(int x, int y, int x1, int y1) {
  int dx = x < x1 ? x1 - x : x - x1, dy = y < y1 ? y - y1 : y1 - y;
  int step_x = x < x1 ? 1 : -1, step_y = y < y1 ? 1 : -1;
  for (int slip = dx + dy;;) {
    flip(x, y);
    if (x == x1 && y == y1) return;
    int twice = 2 * slip;
    if (twice >= dy) slip += dy, x += step_x;
    if (twice <= dx) slip += dx, y += step_y;
  }
}

long workload(void) {
  long sum = 0;
  for (int n = 0; n < 16; n++) {
    line(3, 5, 31, n * 2);
    line(28, 30, n * 2, 0);
  }
  for (int i = 0; i < 128; i++) sum += frame[i];
  return sum;
}
