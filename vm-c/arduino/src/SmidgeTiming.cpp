// The signals that are timed by counting cycles.
#include <util/atomic.h>
#include <util/delay_basic.h>

#include "SmidgeArduino.h"

namespace {

// A round of a delay loop takes four cycles.
const uint16_t ROUND_NANOSECONDS = 4000000000UL / F_CPU;

bool sendBits(uint8_t pin, const uint8_t *bytes, size_t count, const uint16_t *nanoseconds) {
  // What the rest of the loop adds to a bit's low time.
  const uint16_t LOOP_ROUNDS = 5;
  if (pin >= NUM_DIGITAL_PINS) return false;
  smidge::take(pin);
  digitalWrite(pin, LOW);
  pinMode(pin, OUTPUT);
  uint16_t rounds[4];
  for (uint8_t index = 0; index < 4; index++) {
    uint16_t all = nanoseconds[index] / ROUND_NANOSECONDS, spent = index % 2 * LOOP_ROUNDS;
    rounds[index] = all > spent ? all - spent : 1;
  }
  // Writing to the input register toggles the output.
  volatile uint8_t *input = portInputRegister(digitalPinToPort(pin));
  uint8_t mask = digitalPinToBitMask(pin);
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    while (count--) {
      for (uint8_t byte = *bytes++, left = 8; left; left--, byte <<= 1) {
        const uint16_t *times = byte & 0x80 ? rounds + 2 : rounds;
        uint16_t high = times[0];
        asm volatile("st %a1, %2\n nop\n 1: sbiw %0, 1\n brne 1b\n st %a1, %2" : "+w"(high) : "e"(input), "r"(mask));
        _delay_loop_2(times[1]);
      }
    }
  }
  return true;
}

int8_t oneWire(uint8_t pin, uint16_t low, uint8_t wait, uint8_t rest) {
  // A reset may be longer than it need be, so interrupts go on during that.
  const uint16_t LONGEST_EXACT = 120;
  if (pin >= NUM_DIGITAL_PINS) return -1;
  digitalWrite(pin, LOW);
  volatile uint8_t *direction = portModeRegister(digitalPinToPort(pin));
  volatile uint8_t *input = portInputRegister(digitalPinToPort(pin));
  uint8_t mask = digitalPinToBitMask(pin), level;
  if (low > LONGEST_EXACT) {
    pinMode(pin, OUTPUT);
    delayMicroseconds(low);
    low = 1;
  }
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    *direction |= mask;
    delayMicroseconds(low);
    *direction &= ~mask;
    delayMicroseconds(wait);
    level = *input & mask;
  }
  delayMicroseconds(rest);
  return level != 0;
}

}  // namespace

void SmidgeClass::usePause() {
  smidge::signals().pause = [](uint16_t microseconds) { delayMicroseconds(microseconds); };
}

void SmidgeClass::useBits() { smidge::signals().send_bits = sendBits; }

void SmidgeClass::useOneWire() { smidge::signals().one_wire = oneWire; }
