// Runs a program in flash, with small integers, printing, and own registers and SVCs.
#define SMIDGE_PARTS printing
#include <SmidgeArduino.h>

#include "program.h"

uint8_t memory[SMIDGE_OVERHEAD + 1200];

void setup() {
  Serial.begin(115200);
  Smidge.begin(memory, sizeof memory);
  Smidge.start(program, sizeof program);
}

void loop() { Smidge.step(); }
