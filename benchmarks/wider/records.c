#include "workload.h"

static struct ball {
  int x, y, dx, dy;
} balls[8];
static int bounces;

static int reflected(int speed, int place, int limit) {
  if (place >= 0 && place <= limit) return speed;
  bounces++;
  return -speed;
}

static void move(struct ball *ball) {
  ball->x += ball->dx;
  ball->y += ball->dy;
  ball->dx = reflected(ball->dx, ball->x, 127);
  ball->dy = reflected(ball->dy, ball->y, 63);
}

long workload(void) {
  for (int n = 1; n <= 8; n++) balls[n - 1] = (struct ball){n * 12, n * 5, n, 9 - n};
  for (int frame = 0; frame < 400; frame++) {
    for (int ball = 0; ball < 8; ball++) move(&balls[ball]);
  }
  return bounces;
}
