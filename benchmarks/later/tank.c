#include "workload.h"

static float warmed(float temperature, int heating) {
  return temperature + (heating ? 0.75f : 0.0f) + 0.015625f * (18.0f - temperature);
}

long workload(void) {
  float temperature = opaque(20);
  int heating = 0, switches = 0;
  for (int n = 0, count = opaque(600); n < count; n++) {
    int wanted = temperature < (heating ? 56.5f : 52.5f);
    switches += wanted != heating;
    heating = wanted;
    temperature = warmed(temperature, heating);
  }
  return switches * 1000L + (long)(temperature * 10.0f);
}
