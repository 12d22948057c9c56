#include "workload.h"

static float integral, previous;

static float clamp(float x, float low, float high) { return x < low ? low : x > high ? high : x; }

static float control(float deviation) {
  integral = clamp(integral + deviation * 0.1f, -50, 50);
  float slope = (deviation - previous) / 0.1f;
  previous = deviation;
  return clamp(4 * deviation + 0.8f * integral + 0.05f * slope, 0, 100);
}

long workload(void) {
  float heat = opaque(20);
  int settled = 0;
  for (int round = 0; round < 300; round++) {
    if (heat > 59 && heat < 61) settled++;
    heat += control(60 - heat) * 0.02f - (heat - 20) * 0.01f;
  }
  return settled;
}
