#include "workload.h"

static int seed = 1;

static int sample(void) {
  seed = (seed * 13 + 7) % 1021;
  return seed - 512;
}

static int root(long n) {
  for (int guess = 512;;) {
    int better = (guess + n / guess) / 2;
    if (better >= guess) return guess;
    guess = better;
  }
}

static int measure(void) {
  long squares = 0;
  int peak = 0;
  for (int count = 0; count < 64; count++) {
    int volts = sample();
    squares += (long)volts * volts;
    if (volts < 0) volts = -volts;
    if (volts > peak) peak = volts;
  }
  return root(squares / 64) + peak;
}

long workload(void) {
  int total = 0;
  for (int window = 0; window < 10; window++) total += measure();
  return total;
}
