#include "workload.h"

static long state;

static int filter(int reading) {
  state += (reading * 256L - state) >> 3;
  return (state + 128) >> 8;
}

long workload(void) {
  long total = 0;
  int reading = opaque(0);
  for (int count = 0; count < 1000; count++) {
    total += filter(reading);
    reading = (reading + 37) & 1023;
  }
  return total;
}
