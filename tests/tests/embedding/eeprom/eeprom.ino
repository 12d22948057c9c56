// Runs the program in the EEPROM, with the SVC `double`.
#include <SmidgeArduino.h>

uint8_t memory[SMIDGE_OVERHEAD + 400];

SmidgeStatus twice(SmidgeCall *call, intptr_t) {
  int32_t number;
  SMIDGE_TRY(smidge_integer(call, 0, &number));
  return smidge_give_integer(call, 2 * number);
}
const SmidgeSvc svcs[] = {{twice, 1, 0, 0}};

void setup() {
  Serial.begin(115200);
  Smidge.board.svcs = svcs;
  Smidge.board.svc_count = 1;
  Smidge.begin(memory, sizeof memory);
  if (Smidge.startFromEeprom() == SMIDGE_START_DAMAGED) Serial.print("damaged\n");
}

void loop() { Smidge.step(); }
