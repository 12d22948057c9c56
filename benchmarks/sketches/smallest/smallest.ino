// Runs a program in flash with no part at all: it has small integers, and the sketch's own register.
#define SMIDGE_PARTS
#include <SmidgeArduino.h>

#include "program.h"

uint8_t memory[SMIDGE_OVERHEAD + 1200];

SmidgeStatus setLamp(SmidgeCall *call, intptr_t) {
  if (smidge_boolean(call, 0)) PORTB |= _BV(5);
  else PORTB &= ~_BV(5);
  return SMIDGE_OK;
}
const SmidgeRegister registers[] = {{nullptr, setLamp, 0, 0, nullptr}};

void setup() {
  DDRB |= _BV(5);
  Smidge.board.registers = registers;
  Smidge.board.register_count = 1;
  Smidge.begin(memory, sizeof memory);
  Smidge.start(program, sizeof program);
}

void loop() { Smidge.step(); }
