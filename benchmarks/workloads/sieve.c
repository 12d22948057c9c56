#include "workload.h"

enum { SIZE = 200 };
static char marks[SIZE];

static int count_primes(void) {
  int found = 0;
  for (int i = 0; i < SIZE; i++) marks[i] = 1;
  for (int i = 2; i < SIZE; i++) {
    if (!marks[i]) continue;
    for (int multiple = i + i; multiple < SIZE; multiple += i) marks[multiple] = 0;
    found++;
  }
  return found;
}

long workload(void) {
  int found = 0;
  for (int left = opaque(50); left > 0; left--) found = opaque(count_primes());
  return found;
}
