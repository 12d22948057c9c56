#include "SmidgeArduino.h"

#include <avr/eeprom.h>
#include <avr/wdt.h>

// Twice the number of the pins that the fast path works itself.
extern "C" uint8_t smidge_direct_pins;

using namespace smidge;

static const size_t BUDGET = 320;

void smidge::release() {
  if (releasePins) releasePins();
  if (deafen) deafen();
}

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
  SmidgeOutcome own;
  if (!outcome) outcome = &own;
  bool isAlive = smidge_step(vm, BUDGET, outcome);
  if (outcome->state == SMIDGE_STATE_FAULTED) release();
  return isAlive;
}

SmidgeExtras &SmidgeClass::extras() {
  static SmidgeExtras theExtras;
  smidge_extend(vm, &theExtras);
  return theExtras;
}

void SmidgeClass::useChipWatchdog() {
  // After a reset of its own it runs on, with its shortest time.
  uint8_t flags = MCUSR;
  MCUSR = 0;
  wdt_disable();
  extras().reset_cause = flags & _BV(PORF) ? 1 : flags & _BV(BORF) ? 3 : flags & _BV(EXTRF) ? 2 : flags ? 4 : 0;
  extras().feed_watchdog = [] { wdt_enable(WDTO_8S); };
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

// They go on from the EEPROM's start, so the usual ones stay where they are.
void SmidgeClass::useMoreSettings() {
  board.setting = [](uint16_t index) -> int16_t {
    if (index >= EEPROM_BYTES) return -1;
    return eeprom_is_ready() ? eeprom_read_byte((uint8_t *)((STORE_BYTES + index) % EEPROM_BYTES)) : -2;
  };
  board.change_setting = [](uint16_t index, uint8_t byte) {
    eeprom_write_byte((uint8_t *)((STORE_BYTES + index) % EEPROM_BYTES), byte);
  };
}
