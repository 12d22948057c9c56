/* Prints "go" and then the workload's result, through the board's `send`. */
#include "workload.h"

static void send(char byte);

static void send_decimal(unsigned long number) {
  if (number >= 10) send_decimal(number / 10);
  send('0' + number % 10);
}

static void report(void) {
  for (const char *text = "go\n"; *text; text++) send(*text);
  send_decimal(workload());
  send('\n');
  for (;;) {}
}
