/* The workloads in C, as a C programmer would write them, to compare the VM with on a Cortex-M0. */
#pragma once

/* Computes the workload's result. */
int workload(void);

/* Gives `value` in a way that the compiler cannot see through, so no result is folded. */
static inline int opaque(int value) {
  volatile int hidden = value;
  return hidden;
}

struct pair {
  int first;
  const struct pair *rest;
};
