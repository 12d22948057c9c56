// Wires up all that can be asked for, runs a long program in flash beside a second VM, and describes itself.
#include <SmidgeArduino.h>
#include <SPI.h>
#include <Wire.h>

#include "program.h"

// Stands in for the Servo library.
struct Motor {
  int pin = -1;
  bool attached() { return pin >= 0; }
  void attach(int to) { pin = to; }
  void detach() { pin = -1; }
  void writeMicroseconds(int width) { Serial.println(pin * 10000L + width); }
} motors[1];

uint8_t memory[SMIDGE_OVERHEAD + 2000], further[SMIDGE_FURTHER_OVERHEAD + 300];

// Runs the same image to its end in another VM, whose arena is too small for a copy of it.
void runAgain() {
  SmidgeVm *vm = smidge_init(further, sizeof further, &Smidge.board);
  smidge_start_from(vm, [](size_t address) -> uint8_t { return pgm_read_byte(program + address); }, sizeof program);
  while (smidge_step(vm, 50, nullptr)) continue;
}

void setup() {
  Serial.begin(115200);
  Smidge.useWire(Wire);
  Smidge.useSpi(SPI);
  Smidge.useServos(motors);
  Smidge.useSettings();
  Smidge.begin(memory, sizeof memory);
  Smidge.start(program, sizeof program);
  runAgain();
  while (Smidge.step()) continue;
  Smidge.describe("mega");
  Serial.print("# end\n");
}

void loop() {}
