// A sketch with a register and an SVC of its own, whose program is replaced over the serial port:
//   smidge upload fill.bas --board sketch.toml --monitor
#define SMIDGE_PARTS pins, int32, printing, fast_path
#include <SmidgeArduino.h>

uint8_t memory[SMIDGE_OVERHEAD + 700];  // The arena of sketch.toml.
int32_t level = 40;

SmidgeStatus getLevel(SmidgeCall *call, intptr_t) { return smidge_give_integer(call, level); }

SmidgeStatus pump(SmidgeCall *call, intptr_t) {
  int32_t litres;
  SMIDGE_TRY(smidge_integer(call, 0, &litres));
  level += litres;
  return SMIDGE_OK;
}

// A getter, a setter, a number that both are given, an id and a name.
const SmidgeRegister registers[] = {{getLevel, nullptr, 0, 0, "$level"}};
// A function, its count of arguments, a number that it is given, an id and a name.
const SmidgeSvc svcs[] = {{pump, 1, 0, 0, "pump"}};

void setup() {
  Smidge.board.registers = registers;
  Smidge.board.register_count = 1;
  Smidge.board.svcs = svcs;
  Smidge.board.svc_count = 1;
  Smidge.begin(memory, sizeof memory);
  Smidge.acceptUploads();
}

void loop() { Smidge.step(); }
