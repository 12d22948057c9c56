#include "workload.h"

static int window[5], sorted[5];

static int median(void) {
  for (int i = 0; i < 5; i++) {
    int value = window[i], j = i;
    for (; j > 0 && sorted[j - 1] > value; j--) sorted[j] = sorted[j - 1];
    sorted[j] = value;
  }
  return sorted[2];
}

long workload(void) {
  long sum = 0;
  for (int n = 0, count = opaque(300); n < count; n++) {
    window[n % 5] = n * 97 % 1024;
    sum += median();
  }
  return sum;
}
