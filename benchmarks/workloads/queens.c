#include "workload.h"

enum { SIZE = 7 };

static int is_safe(int row, const struct pair *placed) {
  for (int distance = 1; placed; placed = placed->rest, distance++) {
    int other = placed->first;
    if (other == row || other == row + distance || other + distance == row) return 0;
  }
  return 1;
}

static int solve(int column, const struct pair *placed) {
  if (column == SIZE) return 1;
  int found = 0;
  for (int row = 1; row <= SIZE; row++) {
    if (is_safe(row, placed)) found += solve(column + 1, &(struct pair){row, placed});
  }
  return found;
}

long workload(void) { return solve(opaque(0), 0); }
