#include "SmidgeArduino.h"

#include <avr/eeprom.h>

// Twice the number of the pins that the fast path works itself.
extern "C" uint8_t smidge_direct_pins;

using namespace smidge;

static const size_t BUDGET = 320;

// The fast path may work the pins itself unless the sketch has given functions of its own for them.
void SmidgeClass::offerPins() {
  bool areOurs = board.pin_write == ownWrite && board.pin_read == ownRead;
  smidge_direct_pins = areOurs ? 2 * min(board.pins, NUM_DIGITAL_PINS) : 0;
}

bool SmidgeClass::begin(void *memory, size_t size) {
  vm = smidge_init(memory, size, &board);
  return vm;
}

SmidgeStart SmidgeClass::start(const unsigned char *image, size_t size) {
  offerPins();
  return smidge_start_flash(vm, image, size);
}

SmidgeStart SmidgeClass::startFromEeprom() {
  offerPins();
  SmidgeMedium medium = {STORE_BYTES, nullptr, nullptr, 0, nullptr, nullptr};
  // A board file may leave no room for settings.
  if (!smidge_stored(&medium, nullptr)) medium.capacity = EEPROM_BYTES;
  return smidge_start_stored(vm, &medium);
}

bool SmidgeClass::step(SmidgeOutcome *outcome) {
  if (serve) serve(vm);
  return smidge_step(vm, BUDGET, outcome);
}

void SmidgeClass::useSettings() {
  board.setting = [](uint16_t index) -> int16_t {
    if (index >= SETTINGS_BYTES) return -1;
    return eeprom_is_ready() ? eeprom_read_byte((uint8_t *)(STORE_BYTES + index)) : -2;
  };
  board.change_setting = [](uint16_t index, uint8_t byte) {
    eeprom_write_byte((uint8_t *)(STORE_BYTES + index), byte);
  };
}
