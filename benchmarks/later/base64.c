#include "workload.h"

static uint8_t block[24], text[32];

static uint8_t letter(uint8_t six) {
  return six < 26 ? six + 65 : six < 52 ? six + 71 : six < 62 ? six - 4 : six == 62 ? 43 : 47;
}

static void encode(void) {
  for (int from = 0, to = 0; from < 24; from += 3, to += 4) {
    uint32_t bits = (uint32_t)block[from] << 16 | (uint16_t)block[from + 1] << 8 | block[from + 2];
    for (int k = 0; k < 4; k++) text[to + k] = letter(bits >> 6 * (3 - k) & 63);
  }
}

long workload(void) {
  int sum = 0;
  for (int i = 0; i < 24; i++) block[i] = 77;
  for (int n = 0, count = opaque(48); n < count; n++) {
    block[n % 24] = n * 5;
    encode();
    sum += text[n & 31];
  }
  return sum;
}
