#include "workload.h"

static int tak(int x, int y, int z) {
  return y < x ? tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) : z;
}

long workload(void) { return tak(opaque(18), opaque(12), opaque(6)); }
