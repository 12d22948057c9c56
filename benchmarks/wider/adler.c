#include "workload.h"

static uint8_t block[64];

static uint16_t adler(const uint8_t *bytes, int count) {
  uint32_t low = 1, high = 0;
  for (int i = 0; i < count; i++) {
    low = (low + bytes[i]) % 65521;
    high = (high + low) % 65521;
  }
  return low ^ high;
}

static uint16_t word_sum(const uint8_t *bytes, int count) {
  uint16_t sum = 0;
  for (int i = 0; i < count; i += 2) sum += 256u * bytes[i] + bytes[i + 1];
  return sum;
}

long workload(void) {
  uint16_t all = 0;
  for (int i = 0; i < 64; i++) block[i] = 200;
  for (int round = 0; round < 12; round++) {
    block[round] = round * 19;
    all ^= adler(block, opaque(64)) ^ word_sum(block, opaque(64));
  }
  return all;
}
