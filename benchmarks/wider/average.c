#include "workload.h"

static int window[16], next, sum;

static int smooth(int reading) {
  sum = sum - window[next] + reading;
  window[next] = reading;
  next = (next + 1) % 16;
  return sum / 16;
}

long workload(void) {
  int high = 0, reading = opaque(1);
  for (int count = 0; count < 3000; count++) {
    if (smooth(reading) > 520) high++;
    reading = (reading * 13 + 7) % 1021;
  }
  return high;
}
