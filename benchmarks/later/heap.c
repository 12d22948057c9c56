#include "workload.h"

static int heap[32], size;

static void push(int value) {
  int at = size++;
  for (; at > 0 && heap[(at - 1) / 2] > value; at = (at - 1) / 2) heap[at] = heap[(at - 1) / 2];
  heap[at] = value;
}

static int pop(void) {
  int first = heap[0], value = heap[--size], at = 0;
  for (int child; (child = at + at + 1) < size; at = child) {
    if (child + 1 < size && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= value) break;
    heap[at] = heap[child];
  }
  heap[at] = value;
  return first;
}

long workload(void) {
  int sum = 0;
  for (int n = 0, count = opaque(400); n < count; n++) {
    push(n + n * 37 % 101);
    if (size > 24) sum = (sum + pop()) & 8191;
  }
  return sum;
}
