#include "workload.h"

typedef struct Stage {
  int (*run)(const struct Stage *stage, int value);
  int first, second;
} Stage;

static int offset(const Stage *stage, int value) { return value + stage->first; }
static int scale(const Stage *stage, int value) { return value * stage->first / stage->second; }
static int clamp(const Stage *stage, int value) {
  return value < stage->first ? stage->first : value > stage->second ? stage->second : value;
}

static const Stage stages[] = {{offset, -100, 0}, {scale, 7, 3}, {clamp, 0, 1500}, {offset, 12, 0}};

long workload(void) {
  int sum = 0, count = opaque(4);
  for (int n = 0; n < 900; n++) {
    int value = n;
    for (int i = 0; i < count; i++) value = stages[i].run(&stages[i], value);
    sum = (sum + value) & 8191;
  }
  return sum;
}
