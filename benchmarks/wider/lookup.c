#include "workload.h"

struct entry {
  int code, count;
  struct entry *next;
};
static struct entry pool[32], *counts;
static int used;

static void count(int code) {
  for (struct entry *entry = counts; entry; entry = entry->next) {
    if (entry->code == code) {
      entry->count++;
      return;
    }
  }
  pool[used] = (struct entry){code, 1, counts};
  counts = &pool[used++];
}

long workload(void) {
  int seed = opaque(1), most = 0;
  for (int event = 0; event < 1500; event++) {
    count(seed / 50);
    seed = (seed * 13 + 7) % 1021;
  }
  for (struct entry *entry = counts; entry; entry = entry->next) {
    if (entry->count > most) most = entry->count;
  }
  return most;
}
