#include "workload.h"

static const uint8_t codes[] = {6, 17, 21, 9, 2, 20, 11, 16, 4, 30, 13, 18, 7, 5, 15, 22, 27, 10, 8, 3, 12, 24, 14, 25, 29, 19};
static char message[] = "THE BEACON ON THE HILL IS QUIET TONIGHT";
static int down, up;

static void send(const char *text) {
  for (; *text; text++) {
    if (*text == ' ') {
      up += 4;
      continue;
    }
    for (uint8_t code = codes[*text - 'A']; code != 1; code >>= 1) {
      down += code & 1 ? 3 : 1;
      up++;
    }
    up += 2;
  }
}

long workload(void) {
  for (int n = 0, count = opaque(30); n < count; n++) send(message + opaque(0));
  return down + up + up;
}
