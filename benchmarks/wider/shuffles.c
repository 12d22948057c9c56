#include "workload.h"

static int onto_last;

static void hanoi(int discs, int from, int to, int spare) {
  if (discs <= 0) return;
  hanoi(discs - 1, from, spare, to);
  if (to == 3) onto_last++;
  hanoi(discs - 1, spare, to, from);
}

static int euclid(int a, int b) { return b == 0 ? a : euclid(b, a % b); }

long workload(void) {
  hanoi(opaque(10), 1, 3, 2);
  int total = onto_last;
  for (int n = 1; n <= 200; n++) total += euclid(opaque(360), n);
  return total;
}
