#include "workload.h"

static uint8_t row[64], packed[128];

static int pack(void) {
  int out = 0;
  for (int start = 0, end; start < 64; start = end) {
    for (end = start + 1; end < 64 && row[end] == row[start];) end++;
    packed[out++] = end - start;
    packed[out++] = row[start];
  }
  return out;
}

long workload(void) {
  int sum = 0;
  for (int n = 0, count = opaque(60); n < count; n++) {
    row[n * 11 & 63] = n & 3;
    sum += pack();
  }
  return sum + packed[opaque(2)];
}
