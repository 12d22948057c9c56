// Timing a pulse, recording a train of edges, and events from any pin that has a pin-change interrupt.
// In a file of its own, so that other sketches leave those interrupts to libraries like SoftwareSerial.
#include "SmidgeArduino.h"

namespace {

const uint8_t PULSE = 0, TRAIN = 1, EVENTS = 2, SLOTS = 6;
const uint8_t KEPT = 48, FIRST_PIN_EVENT = 128;

struct Slot {
  volatile uint8_t *input;
  // The mask is 0 while the slot is free. An edge that leaves the masked input as `ignored` does not count.
  uint8_t pin, mask, level, ignored;
} slots[SLOTS];

// The pulse's width is -2 before its first edge, and -1 before its second.
int32_t width = -2;
uint32_t pulseStart, lastEdge;
uint8_t intervals[KEPT], first, recorded, shift;

void record(uint32_t now) {
  uint32_t units = (now - lastEdge) >> shift;
  lastEdge = now;
  if (recorded < KEPT) recorded++;
  else units = 0;
  uint8_t place = first + recorded - 1;
  intervals[place < KEPT ? place : place - KEPT] = min(units, 255);
}

void timePulse(uint32_t now) {
  slots[PULSE].ignored = 0xff;
  if (++width) {
    pulseStart = now;
  } else {
    width = now - pulseStart;
    slots[PULSE].mask = 0;
  }
}

// Call it with interrupts off.
bool listen(uint8_t index, uint8_t pin, uint8_t edge) {
  if (index == SLOTS || pin >= NUM_DIGITAL_PINS || !digitalPinToPCICR(pin)) return false;
  volatile uint8_t *input = portInputRegister(digitalPinToPort(pin));
  uint8_t mask = edge ? digitalPinToBitMask(pin) : 0;
  uint8_t ignored = edge == FALLING ? mask : edge == RISING ? 0 : 0xff;
  Slot &slot = slots[index];
  if (slot.input) *digitalPinToPCMSK(slot.pin) &= ~_BV(digitalPinToPCMSKbit(slot.pin));
  slot = {input, pin, mask, uint8_t(*input & mask), ignored};
  for (const Slot &other : slots) {
    if (!other.mask) continue;
    *digitalPinToPCMSK(other.pin) |= _BV(digitalPinToPCMSKbit(other.pin));
    PCICR |= _BV(digitalPinToPCICRbit(other.pin));
  }
  return true;
}

// Holds off interrupts for as long as it lives.
struct Atomic {
  Atomic() { noInterrupts(); }
  ~Atomic() { interrupts(); }
};

}  // namespace

ISR(PCINT0_vect) {
  uint32_t now = micros();
  for (uint8_t index = 0; index < SLOTS; index++) {
    Slot &slot = slots[index];
    if (!slot.mask) continue;
    uint8_t before = slot.level;
    slot.level = *slot.input & slot.mask;
    if (slot.level == before || slot.level == slot.ignored) continue;
    if (index == PULSE) timePulse(now);
    else if (index == TRAIN) record(now);
    else smidge_queue_event(Smidge.vm, FIRST_PIN_EVENT + slot.pin);
  }
}

#ifdef PCINT2_vect
ISR(PCINT1_vect, ISR_ALIASOF(PCINT0_vect));
ISR(PCINT2_vect, ISR_ALIASOF(PCINT0_vect));
#endif

void SmidgeClass::useListeners() {
  smidge::deafen = [] {
    Atomic atomic;
    for (uint8_t index = 0; index < SLOTS; index++) {
      if (slots[index].input) listen(index, slots[index].pin, 0);
    }
    recorded = 0;
  };
  SmidgeSignals &signals = smidge::signals();
  signals.time_pulse = [](uint8_t pin, uint8_t edge) {
    Atomic atomic;
    width = -2;
    return listen(PULSE, pin, edge);
  };
  signals.pulse_width = []() -> int32_t {
    Atomic atomic;
    return max(width, -1);
  };
  signals.record_edges = [](uint8_t pin, uint8_t edge, uint8_t power) {
    Atomic atomic;
    recorded = 0;
    shift = power + 2;
    return listen(TRAIN, pin, edge);
  };
  signals.next_interval = []() -> int16_t {
    Atomic atomic;
    if (!recorded) return -1;
    recorded--;
    uint8_t interval = intervals[first];
    if (++first == KEPT) first = 0;
    return interval;
  };
  signals.watch_pin = [](uint8_t pin, uint8_t edge) {
    Atomic atomic;
    uint8_t place = SLOTS;
    for (uint8_t index = EVENTS; index < SLOTS; index++) {
      if (slots[index].mask ? slots[index].pin == pin : place == SLOTS) place = index;
    }
    return (place == SLOTS && !edge) || listen(place, pin, edge);
  };
}
