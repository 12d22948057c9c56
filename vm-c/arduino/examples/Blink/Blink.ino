// Runs blink.scm beside the sketch's own work. After changing the program, run
//   smidge build blink.scm --board sketch.toml --format c --name program -o program.h
#include <SmidgeArduino.h>

#include "program.h"

uint8_t memory[SMIDGE_OVERHEAD + 850];  // The arena of sketch.toml.
int32_t rounds;

// The register $rounds, as sketch.toml declares it.
SmidgeStatus getRounds(SmidgeCall *call, intptr_t) { return smidge_give_integer(call, rounds); }
const SmidgeRegister registers[] = {{getRounds, nullptr, 0, 0, "$rounds"}};

void setup() {
  Serial.begin(115200);
  Smidge.board.registers = registers;
  Smidge.board.register_count = 1;
  Smidge.begin(memory, sizeof memory);
  if (Smidge.start(program, sizeof program) != SMIDGE_START_OK) Serial.println(F("refused"));
}

void loop() {
  Smidge.step();
  rounds++;
}
