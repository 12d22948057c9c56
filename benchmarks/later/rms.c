#include "workload.h"

static int root(long number) {
  for (int guess = 1024;;) {
    int better = (guess + number / guess) / 2;
    if (better >= guess) return guess;
    guess = better;
  }
}

static long mean_square(int start) {
  long sum = 0;
  for (int i = 0; i < 32; i++) {
    int sample = (start + i) * 131 % 1000 - 500;
    sum += (long)sample * sample;
  }
  return sum / 32;
}

long workload(void) {
  int sum = 0;
  for (int n = 0, count = opaque(30); n < count; n++) sum += root(mean_square(n * 5));
  return sum;
}
