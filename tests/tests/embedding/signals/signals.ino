// Wires up every signal, and runs a program.
#define SMIDGE_PARTS \
  floats, data, continuations, closures, printing, fast_path, fast_numbers, fused, int64, spare_memory, \
  counters, pause, tone, pulse_in, capture, bits, one_wire, pin_events, spi_blocks, uarts
#include <SmidgeArduino.h>
#include <SPI.h>

#include "program.h"

uint8_t memory[SMIDGE_OVERHEAD + 3000];
HardwareSerial *ports[] = {&Serial1, &Serial2};

void setup() {
  Serial.begin(115200);
  Smidge.usePause();
  Smidge.useTone();
  Smidge.useBits();
  Smidge.useOneWire();
  Smidge.useListeners();
  Smidge.useSpiBlocks<SPISettings>(SPI);
  Smidge.useUarts(ports);
  Smidge.begin(memory, sizeof memory);
  if (Smidge.start(program, sizeof program) != SMIDGE_START_OK) Serial.println(F("refused"));
}

void loop() { Smidge.step(); }
