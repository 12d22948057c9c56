#include "workload.h"

static int total;

static void add_factorial(int n) {
  int product = 1;
  for (; n != 0; n--) product *= n;
  total += product;
}

static void each_between(void (*visit)(int), int from, int to) {
  for (; from <= to; from++) visit(from);
}

long workload(void) {
  for (int count = opaque(1000); count > 0; count--) {
    total = 0;
    each_between(add_factorial, opaque(1), opaque(7));
    opaque(total);
  }
  return total;
}
