#include "workload.h"

static int weekday(int year, int month, int day) {
  if (month < 3) month += 12, year--;
  return (day + 13 * (month + 1) / 5 + year + year / 4 - year / 100 + year / 400) % 7;
}

static int is_prime(int n) {
  for (int divisor = 2; divisor * divisor <= n; divisor++) {
    if (n % divisor == 0) return 0;
  }
  return 1;
}

long workload(void) {
  int count = 0;
  for (int year = opaque(2000); year < 2040; year++) {
    if (is_prime(year)) count += 100;
    for (int month = 1; month <= 12; month++) {
      if (weekday(year, month, 13) == 6) count++;
    }
  }
  return count;
}
