#include "workload.h"

static char text[] = "           ";

static void put_digits(int at, int number, int base) {
  text[at] = "0123456789ABCDEF"[number / base];
  text[at + 1] = "0123456789ABCDEF"[number % base];
}

static void format(int seconds, int status) {
  put_digits(0, seconds / 3600, 10);
  text[2] = ':';
  put_digits(3, seconds / 60 % 60, 10);
  text[5] = ':';
  put_digits(6, seconds % 60, 10);
  put_digits(9, status, 16);
}

long workload(void) {
  int sum = 0;
  for (int line = 0; line < 150; line++) {
    format(line * 211, line);
    for (const char *at = text; *at; at++) sum = (sum + *at) & 8191;
  }
  return sum;
}
