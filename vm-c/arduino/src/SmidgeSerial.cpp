// In a file of its own, since naming Serial links the Arduino's driver and its buffers.
#include "SmidgeArduino.h"

namespace smidge {

bool write(uint8_t byte) { return Serial.availableForWrite() > 0 && Serial.write(byte); }
int16_t read() { return Serial.read(); }
void setBaud(uint32_t baud) { Serial.begin(baud); }

}  // namespace smidge

using namespace smidge;

namespace {

const uint32_t BAUD = 115200;

void restoreSerial() {
  Serial.flush();
  Serial.begin(BAUD);
}

SmidgeLink theLink = {{STORE_BYTES, nullptr, nullptr, 0, nullptr, nullptr},
                      "sketch", nullptr, restoreSerial, smidge::release, nullptr, nullptr, false};

}  // namespace

SmidgeLink &SmidgeClass::link() { return theLink; }

SmidgeUpdate SmidgeClass::acceptUploads() {
  offerPins();
  // Beginning again would cut off what is still being printed.
  Serial.flush();
  Serial.begin(BAUD);
  if (!board.read) board.read = smidge::read;
  if (board.write == smidge::writeNothing) board.write = smidge::write;
  serve = smidge_serve;
  return smidge_listen(vm, &theLink);
}

void SmidgeClass::describe(const char *base) {
  smidge_describe(vm, base, STORE_BYTES - 2 * SMIDGE_EEPROM_OFFSET, [](uint8_t byte) { Serial.write(byte); });
}
