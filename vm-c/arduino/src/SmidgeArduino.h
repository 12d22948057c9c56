// Smidge for Arduino sketches: the C library, with the Arduino's clock, serial port, pins, ADC, PWM
// and interrupts already wired to the standard registers and SVCs.
#pragma once

#include <Arduino.h>

#include "smidge.h"

// Keeps the array that `smidge build --format c` writes out of RAM.
#define SMIDGE_IMAGE_ATTRIBUTES PROGMEM

class SmidgeClass {
 public:
  SmidgeClass();

  // Gives the VM its memory: SMIDGE_OVERHEAD bytes and the arena. Returns false if that is too
  // little. Call Serial.begin yourself.
  bool begin(void *memory, size_t size);

  // Starts an image in PROGMEM.
  SmidgeStart start(const unsigned char *image, size_t size);

  // Starts the image that `smidge build --format eeprom` puts in the EEPROM.
  SmidgeStart startFromEeprom();

  // Runs the program for about a millisecond at most, and returns whether it is still alive.
  bool step(SmidgeOutcome *outcome = nullptr);

  // Add your own registers and SVCs, I2C, SPI or settings here, before starting a program.
  SmidgeBoard board;

  // For the rest of smidge.h.
  SmidgeVm *vm;
};

extern SmidgeClass Smidge;
