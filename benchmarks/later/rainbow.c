#include "workload.h"

static uint8_t pixels[90];

static void paint(int pixel, unsigned red, unsigned green, unsigned blue, unsigned level) {
  pixels[3 * pixel] = red * level / 256;
  pixels[3 * pixel + 1] = green * level / 256;
  pixels[3 * pixel + 2] = blue * level / 256;
}

static void set_hue(int pixel, int hue, int level) {
  int rising = 3 * (hue % 85);
  switch (hue / 85) {
    case 0: paint(pixel, 255 - rising, rising, 0, level); break;
    case 1: paint(pixel, 0, 255 - rising, rising, level); break;
    default: paint(pixel, rising, 0, 255 - rising, level);
  }
}

long workload(void) {
  int sum = 0;
  for (int n = 0, count = opaque(20); n < count; n++) {
    for (int pixel = 0; pixel < 30; pixel++) set_hue(pixel, (8 * pixel + 5 * n) % 255, 100 + 7 * n);
    sum += pixels[n];
  }
  return sum;
}
