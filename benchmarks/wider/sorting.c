#include "workload.h"

static int readings[41], seed = 1;

static void fill(int *items, int count) {
  for (int i = 0; i < count; i++) items[i] = seed = (seed * 13 + 7) % 1021;
}

static void sort(int *items, int count) {
  for (int i = 1; i < count; i++) {
    int item = items[i], j = i;
    for (; j > 0 && items[j - 1] > item; j--) items[j] = items[j - 1];
    items[j] = item;
  }
}

long workload(void) {
  int total = 0;
  for (int batch = 0; batch < 20; batch++) {
    fill(readings, 41);
    sort(readings, 41);
    total += readings[20];
  }
  return total;
}
