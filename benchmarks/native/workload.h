/* What a benchmark's twin in C may use. A twin is written as a C programmer would write it, with
   the narrowest types that come naturally: `int` has 16 bits on an AVR. */
#pragma once

#include <stdint.h>

/* Computes the result, which is not negative. */
long workload(void);

/* Like Arduino's `digitalWrite`, without its test for a pulse-width output. */
void digital_write(uint8_t pin, uint8_t level);

/* Gives `value` in a way that the compiler cannot see through, so no result is folded. */
static inline int opaque(int value) {
  volatile int hidden = value;
  return hidden;
}

struct pair {
  int first;
  const struct pair *rest;
};
