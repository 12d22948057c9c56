// A sketch whose program is replaced over the serial port, and that keeps a new one only if it lasts:
//   smidge upload PROGRAM --board sketch.toml --port PORT
#define SMIDGE_PARTS pins, i2c, int32, printing, fast_path
#include <SmidgeArduino.h>
#include <Wire.h>

const unsigned long TRIAL_MILLISECONDS = 2000;

uint8_t memory[SMIDGE_OVERHEAD + 700];
unsigned long startedAt;

SmidgeStatus twice(SmidgeCall *call, intptr_t) {
  int32_t number;
  SMIDGE_TRY(smidge_integer(call, 0, &number));
  return smidge_give_integer(call, 2 * number);
}
const SmidgeSvc svcs[] = {{twice, 1, 0, 0, "twice"}};

void setup() {
  Smidge.board.svcs = svcs;
  Smidge.board.svc_count = 1;
  Smidge.useWire(Wire);
  Smidge.begin(memory, sizeof memory);
  Smidge.link().trials = true;
  Smidge.link().notice = [](SmidgeNotice) { startedAt = millis(); };
  Smidge.acceptUploads();
}

void loop() {
  Smidge.step();
  if (smidge_is_on_trial(Smidge.vm) && millis() - startedAt > TRIAL_MILLISECONDS) smidge_confirm(Smidge.vm);
}
