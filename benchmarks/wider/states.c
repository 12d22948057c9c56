#include "workload.h"

static enum state { GREEN, AMBER, WALK, FLASHING } state;
static int timer, asked;

static void enter(enum state next) {
  state = next;
  timer = 0;
}

static void tick(int pressed) {
  timer++;
  if (pressed) asked = 1;
  switch (state) {
  case GREEN:
    if (asked && timer > 20) enter(AMBER);
    break;
  case AMBER:
    if (timer > 3) enter(WALK);
    break;
  case WALK:
    asked = 0;
    if (timer > 10) enter(FLASHING);
    break;
  case FLASHING:
    if (timer > 5) enter(GREEN);
  }
}

long workload(void) {
  int walking = 0;
  for (int now = 0; now < 8000; now++) {
    tick((now & 63) == 5);
    if (state == WALK) walking++;
  }
  return walking;
}
