// Runs a program in flash, with the parts that a sketch has unless it chooses.
#include <SmidgeArduino.h>

#include "program.h"

uint8_t memory[SMIDGE_OVERHEAD + 1200];

void setup() {
  Serial.begin(115200);
  Smidge.begin(memory, sizeof memory);
  Smidge.start(program, sizeof program);
}

void loop() { Smidge.step(); }
