// Runs the program in the EEPROM, with the parts that a sketch has unless it chooses.
#include <SmidgeArduino.h>

uint8_t memory[SMIDGE_OVERHEAD + 1200];

void setup() {
  Serial.begin(115200);
  Smidge.begin(memory, sizeof memory);
  Smidge.startFromEeprom();
}

void loop() { Smidge.step(); }
