#include "workload.h"

static int sum;

static void move(int discs, int from, int to, int spare) {
  if (discs > 0) {
    move(discs - 1, from, spare, to);
    sum = (sum + 3 * from + to) & 8191;
    move(discs - 1, spare, to, from);
  }
}

long workload(void) {
  move(opaque(11), 0, 2, 1);
  return sum;
}
