#include "workload.h"

static int divisor(int a, int b) { return b ? divisor(b, a % b) : a; }

long workload(void) {
  long sum = 0;
  for (int n = 0, count = opaque(400); n < count; n++) sum += divisor(1000 + n * 36, 360 + n * 14);
  return sum;
}
