#include "SmidgeArduino.h"

#include <avr/eeprom.h>

SmidgeClass Smidge;

namespace {

const size_t BUDGET = 200;

const unsigned char *flashImage;

template <uint8_t NUMBER>
void onInterrupt() {
  smidge_queue_event(Smidge.vm, NUMBER);
}

bool watchInterrupt(uint8_t number, uint8_t edge) {
  if (number > 1) return false;
  // Smidge numbers the edges as CHANGE, FALLING and RISING do.
  if (edge) attachInterrupt(number, number ? onInterrupt<1> : onInterrupt<0>, edge);
  else detachInterrupt(number);
  return true;
}

}  // namespace

SmidgeClass::SmidgeClass() : board(), vm() {
  board.milliseconds = millis;
  board.microseconds = micros;
  board.write = [](uint8_t byte) { return Serial.availableForWrite() > 0 && Serial.write(byte); };
  board.read = []() -> int16_t { return Serial.read(); };
  board.set_baud = [](uint32_t baud) { Serial.begin(baud); };
  board.pins = NUM_DIGITAL_PINS;
  board.led = LED_BUILTIN;
  board.pin_mode = pinMode;
  board.pin_write = [](uint8_t pin, bool high) { digitalWrite(pin, high); };
  board.pin_read = [](uint8_t pin) { return digitalRead(pin) == HIGH; };
  board.analog_read = [](uint8_t channel) -> int16_t {
    return channel < NUM_ANALOG_INPUTS ? analogRead(channel) : -1;
  };
  board.has_pwm = [](uint8_t pin) -> bool { return digitalPinHasPWM(pin); };
  board.analog_write = [](uint8_t pin, uint8_t duty) { analogWrite(pin, duty); };
  board.watch_interrupt = watchInterrupt;
  board.lock = [](bool locked) {
    if (locked) noInterrupts();
    else interrupts();
  };
}

bool SmidgeClass::begin(void *memory, size_t size) {
  vm = smidge_init(memory, size, &board);
  return vm;
}

SmidgeStart SmidgeClass::start(const unsigned char *image, size_t size) {
  flashImage = image;
  auto read = [](size_t address) -> uint8_t { return pgm_read_byte(flashImage + address); };
  return smidge_start_from(vm, read, size);
}

SmidgeStart SmidgeClass::startFromEeprom() {
  auto read = [](size_t address) {
    return eeprom_read_byte((uint8_t *)(SMIDGE_EEPROM_OFFSET + address));
  };
  return smidge_start_from(vm, read, E2END + 1 - SMIDGE_EEPROM_OFFSET);
}

bool SmidgeClass::step(SmidgeOutcome *outcome) { return smidge_step(vm, BUDGET, outcome); }
