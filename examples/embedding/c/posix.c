/* The oven's clock and console on a PC. */
#include <stdio.h>
#include <time.h>

#include "oven.h"

uint32_t clock_milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

bool console_write(uint8_t byte) {
  putchar(byte);
  return true;
}
