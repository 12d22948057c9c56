#include "workload.h"

static char line[] = "X120 Y-45 F900 X-7 Y38;";
static int x, y;

static void obey(char letter, int value) {
  if (letter == 'X') x += value;
  if (letter == 'Y') y += value;
}

static void parse(const char *text) {
  char letter = ' ';
  int sign = 1, value = 0;
  for (; *text; text++) {
    if (*text >= '0' && *text <= '9') {
      value = value * 10 + (*text - '0');
    } else if (*text == '-') {
      sign = -1;
    } else if (*text >= 'A') {
      letter = *text, sign = 1, value = 0;
    } else {
      obey(letter, sign * value);
      letter = ' ', sign = 1, value = 0;
    }
  }
}

long workload(void) {
  for (int count = 0; count < 200; count++) parse(line + opaque(0));
  return x + y;
}
