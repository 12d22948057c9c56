#include "workload.h"

static float estimate, doubt = 1;

static void observe(int reading) {
  float grown = doubt + 0.0625f, gain = grown / (grown + 4);
  estimate += gain * (reading - estimate);
  doubt = (1 - gain) * grown;
}

long workload(void) {
  for (int n = 0, count = opaque(400); n < count; n++) observe(n + n * 7 % 11);
  return estimate;
}
