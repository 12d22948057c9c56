#include "workload.h"

struct ring {
  int items[16];
  int head, tail, count;
};
static struct ring inbox;

static void put(struct ring *ring, int item) {
  if (ring->count >= 16) return;
  ring->items[ring->tail] = item;
  ring->tail = (ring->tail + 1) % 16;
  ring->count++;
}

static int take(struct ring *ring) {
  int item = ring->items[ring->head];
  ring->head = (ring->head + 1) % 16;
  ring->count--;
  return item;
}

long workload(void) {
  int sum = 0;
  for (int time = 0; time < 1000; time++) {
    if ((time & 31) < 12) {
      put(&inbox, time & 255);
      put(&inbox, 10);
    }
    if (inbox.count > 0) sum = (sum + take(&inbox)) & 4095;
  }
  return sum;
}
