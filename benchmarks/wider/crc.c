#include "workload.h"

static uint8_t packet[32];

static uint16_t crc_byte(uint16_t crc, uint8_t byte) {
  crc ^= (uint16_t)byte << 8;
  for (int bit = 0; bit < 8; bit++) crc = crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1;
  return crc;
}

static uint16_t checksum(const uint8_t *bytes, int count) {
  uint16_t crc = 0xffff;
  for (int i = 0; i < count; i++) crc = crc_byte(crc, bytes[i]);
  return crc;
}

long workload(void) {
  uint16_t all = 0;
  for (int number = 0; number < 20; number++) {
    packet[number] = number * 13;
    all ^= checksum(packet, opaque(32));
  }
  return all;
}
