// The firmware of examples/avr as a sketch, with the same board file.
#define SMIDGE_PARTS floats, pins, data, printing, fused, fast_path, fast_numbers
#include <SmidgeArduino.h>

uint8_t memory[SMIDGE_OVERHEAD + 1300];
int16_t level;

SmidgeStatus getLevel(SmidgeCall *call, intptr_t) { return smidge_give_integer(call, level); }

SmidgeStatus setLevel(SmidgeCall *call, intptr_t) {
  int32_t number;
  SMIDGE_TRY(smidge_integer(call, 0, &number));
  level = number;
  return SMIDGE_OK;
}

SmidgeStatus addLevel(SmidgeCall *call, intptr_t) {
  int32_t number;
  SMIDGE_TRY(smidge_integer(call, 0, &number));
  return smidge_give_integer(call, number + level);
}

const SmidgeRegister registers[] = {{getLevel, setLevel, 0, 0, nullptr}};
const SmidgeSvc svcs[] = {{addLevel, 1, 0, 0, nullptr}};

void setup() {
  Serial.begin(115200);
  pinMode(8, OUTPUT);
  Smidge.board.registers = registers;
  Smidge.board.register_count = 1;
  Smidge.board.svcs = svcs;
  Smidge.board.svc_count = 1;
  Smidge.begin(memory, sizeof memory);
  Smidge.startFromEeprom();
}

void loop() {
  Smidge.step();
  PINB = 1;  // Toggles pin 8.
}
