// The Arduino's functions as a SmidgeBoard. Only those of the chosen parts are named, and so linked.
#pragma once

#include <Arduino.h>

#include "SmidgeParts.h"
#include "smidge.h"

namespace smidge {

// The EEPROM is divided as the stock firmware divides it, so either can run what the other stored.
const size_t EEPROM_BYTES = E2END + 1;
const size_t SETTINGS_BYTES = EEPROM_BYTES / 64;
const size_t STORE_BYTES = EEPROM_BYTES - SETTINGS_BYTES;

bool write(uint8_t byte);
bool writeNothing(uint8_t byte);
int16_t read();
void setBaud(uint32_t baud);
void setMode(uint8_t pin, uint8_t mode);
void writePin(uint8_t pin, bool high);
bool readPin(uint8_t pin);
int16_t readAnalog(uint8_t channel);
bool hasPwm(uint8_t pin);
void writeAnalog(uint8_t pin, uint8_t duty);
bool watchInterrupt(uint8_t number, uint8_t edge);
void lock(bool locked);

// What a fault or an upload gives back: the pins that the program has taken. The sketch's own are
// left alone.
void take(uint8_t pin);
void release();
// Set by `take`, so that a sketch with no pins does not link it.
extern void (*releasePins)();
// Stops a pin's tone, if the sketch has tones.
extern void (*silence)(uint8_t pin);
// Stops listening to every pin, if the sketch has listeners.
extern void (*deafen)();

namespace part {

constexpr unsigned long long all() { return 0; }

template <typename... Others>
constexpr unsigned long long all(unsigned long long first, Others... others) {
  return first | all(others...);
}

template <typename Function>
constexpr Function given(unsigned long long parts, unsigned long long part, Function function) {
  return (parts & part) == part ? function : nullptr;
}

// The fields after these start as zero.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
constexpr SmidgeBoard boardWith(unsigned long long parts) {
  return {millis, (parts & (printing | serial)) ? write : writeNothing, nullptr, 0, nullptr, 0, NUM_DIGITAL_PINS, LED_BUILTIN,
          given(parts, pins, setMode), given(parts, pins, writePin), given(parts, pins, readPin),
          given(parts, pins, micros), given(parts, serial, read), given(parts, serial, setBaud),
          given(parts, analog, readAnalog), given(parts, pwm, hasPwm), given(parts, pwm, writeAnalog),
          nullptr, given(parts, events, watchInterrupt), given(parts, events, lock)};
}
#pragma GCC diagnostic pop

}  // namespace part
}  // namespace smidge
