#include "workload.h"

char sentence[] = "GPGGA,123519,4807,N,1131,E,1,08,545,M,46,M,,";

static long scan(const char *text) {
  long number = 0, sum = 0;
  uint8_t check = 0;
  for (; *text; text++) {
    check ^= *text;
    if (*text >= '0' && *text <= '9') number = number * 10 + (*text - '0');
    else if (*text == ',') sum += number, number = 0;
  }
  return sum + check;
}

long workload(void) {
  long sum = 0;
  for (int n = 0; n < 50; n++) sum += scan(sentence + opaque(0));
  return sum;
}
