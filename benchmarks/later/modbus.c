#include "workload.h"

static uint8_t frame[16];

static uint16_t check(void) {
  uint16_t crc = 0xffff;
  for (int i = 0; i < 16; i++) {
    crc ^= frame[i];
    for (int bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xa001 : crc >> 1;
  }
  return crc;
}

long workload(void) {
  uint16_t all = 0;
  for (int i = 0; i < 16; i++) frame[i] = 3;
  for (int n = 0, count = opaque(16); n < count; n++) {
    frame[n] = n * 13;
    all ^= check();
  }
  return all;
}
