#include "workload.h"

#define START 86400000L
static long periods[] = {50, 120, 1000}, last_run[] = {START, START, START};
static int runs;

static void poll(long now) {
  for (int job = 0; job < 3; job++) {
    if (now - last_run[job] >= periods[job]) {
      last_run[job] += periods[job];
      runs++;
    }
  }
}

long workload(void) {
  for (long now = START; now <= START + 10000; now += 7) poll(now);
  return runs;
}
