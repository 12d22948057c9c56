// Interrupts that count their edges and note their times, in place of those that only queue events.
#include "SmidgeArduino.h"

namespace {

const uint8_t INTERRUPTS = 2;
SmidgeEdges recorded[INTERRUPTS];
bool queues[INTERRUPTS];

template <uint8_t NUMBER>
void onEdge() {
  SmidgeEdges &edges = recorded[NUMBER];
  edges.times[++edges.count % 4] = micros();
  if (queues[NUMBER]) smidge_queue_event(Smidge.vm, NUMBER);
}

template <bool QUEUES>
bool watch(uint8_t number, uint8_t edge) {
  if (number >= INTERRUPTS) return false;
  detachInterrupt(number);
  if (edge) {
    recorded[number].count = 0;
    queues[number] = QUEUES;
    attachInterrupt(number, number ? onEdge<1> : onEdge<0>, edge);
  }
  return true;
}

}  // namespace

void SmidgeClass::useEdges() {
  board.watch_interrupt = watch<true>;
  extras().count_edges = watch<false>;
  extras().edges = [](uint8_t number) -> const SmidgeEdges * { return number < INTERRUPTS ? &recorded[number] : nullptr; };
}
