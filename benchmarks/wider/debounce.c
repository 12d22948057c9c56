#include "workload.h"

struct debouncer {
  int patience;
  void (*on_press)(void);
  int stable, run;
};
static int presses;

static void press(void) { presses++; }

static void debounce(struct debouncer *it, int level) {
  if (level == it->stable) {
    it->run = 0;
  } else if (it->run < it->patience) {
    it->run++;
  } else {
    it->stable = level;
    it->run = 0;
    if (level) it->on_press();
  }
}

static int contact(int time) {
  int phase = time & 63;
  return phase < 16 ? (phase & 7) < 4 : phase < 40;
}

long workload(void) {
  struct debouncer quick = {1, press, 0, 0}, steady = {5, press, 0, 0};
  for (int time = 0; time < 4000; time++) {
    int level = contact(time);
    debounce(&quick, level);
    debounce(&steady, level);
  }
  return presses;
}
